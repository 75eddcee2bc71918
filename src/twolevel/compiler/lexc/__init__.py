"""The lexc compiler: `parsing` gives the data of `syntax`, and `building` a transducer."""
