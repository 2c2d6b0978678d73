"""Page templates, texts, notation presets and starter exams."""
