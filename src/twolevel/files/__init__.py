"""Reading and writing files: text as people save it, safe writes, and the model file."""
