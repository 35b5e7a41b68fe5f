"""All that belongs to Kenyon & Bromley (2001): its claims, fits, scorecard and figures."""
