"""K- and L-density tests (Duranton and Overman 2005; Murata, Nakajima and Tamura 2016)."""
