"""Problems and results to and from files."""
