"""Tables in and out, whatever they hold."""
