# Against a scripted server, for what a real one does rarely or never.
polard_add_suite(client_recovery SOURCES test_recovery.c fake_server.c fake_session.c
    LIBRARIES polard_client_static polard_proto)
polard_add_suite(client_faults SOURCES test_faults.c fake_server.c fake_session.c
    LIBRARIES polard_client_static polard_proto)
