/* The COM ports that Device Manager shows, through SetupAPI. A device's instance is such as
 * USB\VID_2E8A&PID_000A\SERIAL. Where it has several functions, the port is a child of that, with
 * &MI_00 in its instance and no serial number. */
#include "platform/usb_ports.h"

#include "platform/windows/win32.h"

#include <initguid.h>

#include <devguid.h>
#include <devpkey.h>
#include <setupapi.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

/* An instance has at most 200 characters, and a USB string 126. */
#define TEXT_UNITS 256

static void read_property(HDEVINFO devices, SP_DEVINFO_DATA *device, const DEVPROPKEY *key,
                          wchar_t text[TEXT_UNITS]) {
    DEVPROPTYPE type = DEVPROP_TYPE_EMPTY;
    wmemset(text, 0, TEXT_UNITS);
    SetupDiGetDevicePropertyW(devices, device, key, &type, (BYTE *)text,
                              (TEXT_UNITS - 1) * sizeof *text, NULL, 0);
}

static bool read_port_name(HDEVINFO devices, SP_DEVINFO_DATA *device, wchar_t name[TEXT_UNITS]) {
    HKEY key = SetupDiOpenDevRegKey(devices, device, DICS_FLAG_GLOBAL, 0, DIREG_DEV, KEY_READ);
    if (!dmd_win_is_open(key)) {
        return false;
    }
    DWORD size = TEXT_UNITS * sizeof *name;
    LSTATUS result = RegGetValueW(key, NULL, L"PortName", RRF_RT_REG_SZ, NULL, name, &size);
    RegCloseKey(key);
    return result == ERROR_SUCCESS;
}

static void read_parent(HDEVINFO devices, SP_DEVINFO_DATA *device, wchar_t instance[TEXT_UNITS],
                        wchar_t product_name[TEXT_UNITS]) {
    read_property(devices, device, &DEVPKEY_Device_Parent, instance);
    HDEVINFO parents = SetupDiCreateDeviceInfoList(NULL, NULL);
    SP_DEVINFO_DATA parent = {.cbSize = sizeof parent};
    if (SetupDiOpenDeviceInfoW(parents, instance, NULL, 0, &parent)) {
        read_property(parents, &parent, &DEVPKEY_Device_BusReportedDeviceDesc, product_name);
    }
    SetupDiDestroyDeviceInfoList(parents);
}

static unsigned number_after(const wchar_t *instance, const wchar_t *label) {
    const wchar_t *found = wcsstr(instance, label);
    return found ? (unsigned)wcstoul(found + wcslen(label), NULL, 16) : 0;
}

static void visit_device(HDEVINFO devices, SP_DEVINFO_DATA *device,
                         void (*visit)(void *state, const dmd_os_usb_port *port), void *state) {
    wchar_t instance[TEXT_UNITS] = L"";
    wchar_t port_name[TEXT_UNITS];
    wchar_t product_name[TEXT_UNITS];
    SetupDiGetDeviceInstanceIdW(devices, device, instance, TEXT_UNITS, NULL);
    /* FTDI's driver has a bus of its own, with the same labels. */
    dmd_os_usb_port port = {.vendor = number_after(instance, L"\\VID_"),
                            .product = number_after(instance, L"PID_")};
    if (port.vendor == 0 || !read_port_name(devices, device, port_name)) {
        return;
    }
    read_property(devices, device, &DEVPKEY_Device_BusReportedDeviceDesc, product_name);
    if (wcsstr(instance, L"&MI_")) {
        read_parent(devices, device, instance, product_name);
    }
    const wchar_t *last_part = wcsrchr(instance, L'\\');
    char *texts[] = {dmd_win_narrow(port_name), dmd_win_narrow(product_name),
                     dmd_win_narrow(last_part ? last_part + 1 : L"")};
    if (texts[0] && texts[1] && texts[2]) {
        port.path = texts[0];
        port.product_name = texts[1];
        port.serial = texts[2];
        visit(state, &port);
    }
    for (size_t i = 0; i < ARRAYSIZE(texts); i++) {
        free(texts[i]);
    }
}

void dmd_os_list_usb_ports(void (*visit)(void *state, const dmd_os_usb_port *port), void *state) {
    HDEVINFO devices = SetupDiGetClassDevsW(&GUID_DEVCLASS_PORTS, NULL, NULL, DIGCF_PRESENT);
    if (dmd_win_is_open(devices)) {
        SP_DEVINFO_DATA device = {.cbSize = sizeof device};
        for (DWORD i = 0; SetupDiEnumDeviceInfo(devices, i, &device); i++) {
            visit_device(devices, &device, visit, state);
        }
        SetupDiDestroyDeviceInfoList(devices);
    }
}
