"""Reading users' tables and writing results. Internal: nothing here is a public interface."""
