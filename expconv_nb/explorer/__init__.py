"""The interactive view of a result: ipywidgets sliders, and a picture that the browser draws."""
