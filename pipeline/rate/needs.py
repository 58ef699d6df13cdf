"""What each rater reads and gives. `diff` takes the causes of a change from these."""

from ..evidence.bd21.scope import NZ_TABLES
from ..evidence.needs import needs

_SPANS = "model_spans_m model_span_count model_continuous longest_span_m"
_CONDITION = "condition condition_grade measured crr_pct condition_on condition_guessed section_loss_pct impact_factor"
_IMPACT = "loads.impact loads.impact_fill_m loads.smooth_timber_impact"
_MAIN_RESULTS = """basis governing_check class_raw class_low class_high gross_raw gross_low gross_high gross_30kmh_raw
    gross_10kmh_raw"""

ESTIMATES = needs(
    bridges=f"""{_SPANS} spans_estimated continuous max_span_m span_stiffness use road_class state_highway year_built
        year_reconstructed form form_detail material approach_material deck_type carriageway_width_m marked_lanes
        lanes_loaded lanes_assumed skew_deg fill_depth_m unusual smooth_approaches temporary design_loading
        recorded_class_pct recorded_gross_pct recorded_on recorded_condition operating_rating_t operating_rating_method
        operating_rating_load {_CONDITION} lost_inspection""",
    tables="inspections",
    rules="design inventory ranges loads members condition reporting.gross_step_pct reporting.legal_axle_kg",
    gives=f"""status {_MAIN_RESULTS} estimate_gross estimate_centre estimate_spread estimate_coverage estimate_limit_pct
        estimate_legal_axle_kg estimate_design_ratio estimate_loading estimate_superstructure_grade
        estimate_substructure_grade estimate_deck_grade""",
)
MEMBERS = needs(
    bridges=f"""{_SPANS} spans_estimated continuous span_stiffness year_built form material deck_type
        carriageway_width_m deck_width_m lanes_loaded lanes_assumed skew_deg fill_depth_m smooth_approaches
        {_CONDITION}""",
    tables="members sections cross_sections material_tests proof_loads inspections",
    rules="members sections materials proof_loads loads reporting.gross_step_pct",
    gives=f"{_MAIN_RESULTS} class_ceiling gross_ceiling",
)
# A deck panel that is the bridge's own span is rated as a main member.
LONG_SLABS = MEMBERS | needs(tables="decks", rules="decks")
DECKS = needs(
    bridges="""use year_built form material deck_type continuous longest_span_m skew_deg fill_depth_m smooth_approaches
        recorded_deck_grade recorded_axle_kg recorded_on recorded_condition lost_deck""",
    tables="decks deck_charts deck_proof_loads inspections",
    rules="""decks loads members materials.concrete_by_year materials.reinforcement_by_year reporting.grades
        reporting.legal_axle_kg sections.balanced_axis_share sections.crushing_strain sections.stress_block""",
    gives="deck_basis deck_method dcf dcf_low deck_grade axle_raw_kg axle_low_kg deck_estimated",
)
LINKAGES = needs(
    bridges=f"""{_SPANS} spans_estimated total_length_m span_count latitude
        longitude hazard_z soil_class year_built form form_detail material deck_type monolithic carriageway_width_m
        deck_width_m skew_deg fill_depth_m superstructure_weight_kn failed_part""",
    tables="linkages supports hazard_points inspections",
    rules="linkages seismic condition.failed_grade materials.unit_weights_kn_per_m3",
    settings="seismic",
    gives="linkage_status linkage_ratio linkage_check linkage_demand_kn linkage_priority",
)
ADVISORIES = needs(
    bridges="""form material monolithic length_m total_length_m model_spans_m fill_depth_m lanes_loaded aadt heavy_pct
        fracture_critical section_loss_pct superstructure_weight_kn""",
    tables="abutments bearings buried_structures cracks deck_joints fatigue_details flood_levels",
    rules=f"advisory {_IMPACT} loads.fill_spread members.default_shares",
)
BD21 = needs(
    bridges=f"""{_SPANS} spans_m continuous form material carriageway_width_m marked_lanes fill_depth_m
        {_CONDITION} failed_part lost_main""",
    tables="bd21_beams inspections",
    rules="bd21 members.condition_factors condition.failed_grade materials.unit_weights_kn_per_m3",
    gives="status basis governing_check live_load_ratio weight_limit_t",
)
# BD 21 reads these only to say that it does not use them.
NOT_IN_BD21 = needs(
    bridges="""skew_deg deck_type unusual hazard_z design_loading operating_rating_t recorded_class_pct
        recorded_gross_pct recorded_deck_grade recorded_axle_kg""",
    tables=NZ_TABLES,
)
# These are rated from the main members' checks and results, so they also rest on all that those do.
LEGAL_LOADS = needs(
    bridges=f"""{_SPANS} span_stiffness use form form_detail material is_ramp lanes_loaded fill_depth_m
        smooth_approaches fracture_critical recorded_below_legal recorded_shortfall_pct operating_rating_method
        operating_rating_load aadt heavy_pct condition impact_factor failed_part""",
    tables="cross_sections",
    rules="legal loads members design.loadings design.trains inventory.operating_rating",
    gives="legal_factor legal_factor_low sign_tons legal_conflict legal_shortfall",
)
MAIN_RESULTS = ["status", "basis", "gross_raw", "gross_low", "gross_high"]
