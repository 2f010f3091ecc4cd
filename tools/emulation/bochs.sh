#!/usr/bin/env bash
# usage: bochs.sh GUEST_DIR CPU_MODEL PROGRAM [ARGUMENT...]
# Boots Linux on an emulated x86-64, runs a static PROGRAM there, prints its output and exits
# with its status; 125 means that the guest gave no verdict.
# GUEST_DIR holds vmlinuz, and guest_init.c compiled as init.
set -euo pipefail
guest=$(realpath "$1") cpu=$2 program=$(realpath "$3")
shift 3
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
mkdir ramdisk iso

cp "$guest/init" ramdisk/init
cp "$program" ramdisk/prog
printf '%s\n' "$@" >ramdisk/args
(cd ramdisk && find . | cpio --quiet -o -H newc) >iso/initrd
cp "$guest/vmlinuz" /usr/lib/ISOLINUX/isolinux.bin /usr/lib/syslinux/modules/bios/ldlinux.c32 iso/

# With xsaves, xsavec or pku the kernel turns XSAVE off, and AVX-512 with it; with fsrm it hangs.
options=(initrd=initrd "console=ttyS0,115200" "clearcpuid=xsaves,xsavec,pku,fsrm" quiet
  mitigations=off nokaslr cryptomgr.notests)
cat >iso/isolinux.cfg <<END
default linux
prompt 0
label linux
  kernel vmlinuz
  append ${options[*]}
END
genisoimage -quiet -o boot.iso -b isolinux.bin -c boot.cat -no-emul-boot -boot-load-size 4 \
  -boot-info-table iso

cat >bochsrc <<END
megs: 512
cpu: model=$cpu, count=1, ips=50000000, reset_on_triple_fault=0, ignore_bad_msrs=1
romimage: file=/usr/share/bochs/BIOS-bochs-latest, options=fastboot
vgaromimage: file=/usr/share/bochs/VGABIOS-lgpl-latest
display_library: term
ata0-master: type=cdrom, path=boot.iso, status=inserted
boot: cdrom
com1: enabled=1, mode=file, dev=serial.txt
clock: sync=none
speaker: enabled=0
sound: driver=dummy
log: bochs.log
error: action=ignore
panic: action=fatal
END
touch serial.txt bochs.out
echo c >debugger.rc # Debian's build starts in its debugger.
TERM=dumb timeout --foreground -s KILL "${TIMEOUT:-3600}" \
  bochs-bin -q -f bochsrc -rc debugger.rc </dev/null >bochs.out 2>&1 &
bochs=$!

# Bochs draws on a terminal of its own and blocks once that is full, so drain it.
while kill -0 "$bochs" 2>/dev/null; do
  screen=$(sed -n 's/^Bochs connected to screen "\(.*\)"/\1/p' bochs.out)
  if [[ -n $screen ]]; then
    stty -F "$screen" raw -echo
    cat "$screen" >/dev/null 2>&1 &
    break
  fi
  sleep 0.1
done

wait "$bochs" || true # Bochs exits 1 even after a clean power-off.
status=$(sed -n 's/^GUEST-EXIT \([0-9]*\).*/\1/p' serial.txt)
if [[ -z $status ]]; then
  echo "The guest gave no verdict." >&2
  tail -n 20 bochs.out serial.txt >&2
  exit 125
fi
tr -d '\r' <serial.txt | sed '1,/GUEST-START/d; /^GUEST-EXIT/,$d'
exit "$status"
