polard_add_pytest(installed test_installed.py)
