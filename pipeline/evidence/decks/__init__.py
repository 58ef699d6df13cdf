"""What is known of each deck: its panels, load tests and condition, what a blank means, and which evidence is best."""
