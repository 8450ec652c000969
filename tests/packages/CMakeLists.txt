gradus_pytest(packages)
