/* The code that stays in flash, to leave RAM for frames; the rest is copied to RAM. None of it times
 * the panel, and what runs in every poll or frame stays in the flash cache. Flash cannot be read
 * while it is written, so no interrupt may run this code but USB's, which main.c pauses meanwhile. */
SECTIONS
{
    .cold_code : {
        /* TinyUSB */
        */tusb.c.o*(.text* .rodata*)
        */tusb_fifo.c.o*(.text* .rodata*)
        */usbd.c.o*(.text* .rodata*)
        */usbd_control.c.o*(.text* .rodata*)
        */cdc_device.c.o*(.text* .rodata*)
        */dcd_rp2040.c.o*(.text* .rodata* .time_critical*)
        */rp2040_usb.c.o*(.text* .rodata* .time_critical*)
        /* The SDK */
        */hardware_clocks/clocks.c.o*(.text* .rodata*)
        */hardware_i2c/i2c.c.o*(.text* .rodata*)
        */hardware_pll/pll.c.o*(.text* .rodata*)
        */pico_runtime_init/*.c.o*(.text* .rodata*)
        /* The player */
        */display.c.o*(.text.dmd_display_configure .text.dmd_display_init .text.dmd_pico_*)
        *(.text.dmd_pico_*_obstacle)
        */spwm_scan.c.o*(.text* .rodata*)
        */sensors.c.o*(.text* .rodata*)
        */usb/descriptors.c.o*(.text* .rodata*)
        */core/alarm.c.o*(.text* .rodata*)
        */bus.c.o*(.text* .rodata*)
        */core/calendar.c.o*(.text* .rodata*)
        */core/clock.c.o*(.text* .rodata*)
        */core/command*.c.o*(.text* .rodata*)
        */core/decimal.c.o*(.text* .rodata*)
        */core/drive.c.o*(.text* .rodata*)
        */core/kept.c.o*(.text* .rodata*)
        */core/menu.c.o*(.text* .rodata*)
        */core/message_check.c.o*(.text* .rodata*)
        */core/message_draw.c.o*(.text* .rodata*)
        */core/message_layout.c.o*(.text* .rodata*)
        */core/message_text.c.o*(.text* .rodata*)
        */core/messages.c.o*(.text* .rodata*)
        */core/playlist.c.o*(.text* .rodata*)
        */core/schedule.c.o*(.text* .rodata*)
        */core/settings.c.o*(.text* .rodata*)
        */core/status.c.o*(.text* .rodata*)
        */core/store.c.o*(.text* .rodata*)
        */core/timers.c.o*(.text* .rodata*)
        */core/utf8.c.o*(.text* .rodata*)
        */core/wall.c.o*(.text* .rodata*)
        */core/wall_messages.c.o*(.text* .rodata*)
        . = ALIGN(8);
    }
}
INSERT AFTER .flashtext;
