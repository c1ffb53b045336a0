# Against a scripted server, for what a real one does rarely or never.
polard_add_suite(client_recovery SOURCES test_recovery.c fake_server.c fake_session.c
    LIBRARIES polard_client_static polard_proto)
polard_add_suite(client_faults SOURCES test_faults.c fake_server.c fake_session.c
    LIBRARIES polard_client_static polard_proto)

# Against polard.
polard_add_suite(client_calls SOURCES test_calls.c live_server.c LIBRARIES polard_client_static)
target_compile_definitions(test_client_calls PRIVATE POLARD_PROGRAM="$<TARGET_FILE:polard>")
add_dependencies(test_client_calls polard)

polard_add_pytest(client_tls test_client_tls.py)
polard_add_pytest(client_failover test_client_failover.py LABELS threads)
