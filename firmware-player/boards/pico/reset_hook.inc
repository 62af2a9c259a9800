/* Goes in front of the SDK's crt0.S, which has no hook before its copy to RAM. See wiring.c. */
.weak _reset_handler
.global dmd_sdk_reset_handler
.thumb_set dmd_sdk_reset_handler, _reset_handler
