gradus_pytest(layers)
