polard_add_suite(daemon_config SOURCES config.c LIBRARIES polard_service)
polard_add_suite(daemon_frame_stats SOURCES frame_stats.c LIBRARIES polard_service)
polard_add_suite(daemon_scheduler SOURCES scheduler.c LIBRARIES polard_service)
polard_add_suite(daemon_session SOURCES session.c rig.c LIBRARIES polard_service)

polard_add_pytest(daemon_command_line test_command_line.py)
polard_add_pytest(daemon_requests test_requests.py test_codes.py LABELS threads)
polard_add_pytest(daemon_limits test_limits.py test_overload.py LABELS threads)
polard_add_pytest(daemon_operation test_lifecycle.py test_systemd.py test_tls.py test_metrics.py
    LABELS threads)
