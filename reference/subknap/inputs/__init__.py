"""From Python data and from files to an `Instance`."""
