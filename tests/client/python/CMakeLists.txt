polard_add_pytest(python .)
