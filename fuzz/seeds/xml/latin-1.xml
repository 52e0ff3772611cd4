<?xml version="1.0" encoding="ISO-8859-1"?>
<!DOCTYPE dc>
<dc><!-- a --><title>Café</title></dc>
