# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Boots systemd twice, as process 1 of a container that shares the guest's devices.
# In between, the DMD's driver is bound anew, so its count starts from zero.

set -e
units=/etc/systemd/system
file=/var/lib/dlp/dmd.duty
seen=/var/tmp/seen

landed_ms() { cat /sys/devices/platform/dmd/landed_duty/landed_ms; }

first_boot() {
	dlpctl pattern white --seconds 1
	landed_ms >$seen/timer_ms
	until [ -e $file ]; do sleep 0.5; done
	cp $file $seen/timer.duty
	dlpctl pattern white --seconds 1
	landed_ms >$seen/first_ms
}

second_boot() {
	until [ "$(systemctl show -P ExecMainCode dlp-duty-restore.service)" != 0 ]; do
		sleep 0.5
	done
	landed_ms >$seen/restored_ms
	dlpctl status --check
	systemctl show -p Id,ActiveState,Result dlp-duty{,-restore}.service dlp-duty-save.timer \
		>$seen/units.txt
}

# boot FUNCTION: runs it as a service, and shuts systemd down when it ends.
boot() {
	cat >$units/test.service <<-END
		[Unit]
		Requires=multi-user.target
		After=multi-user.target
		SuccessAction=exit
		FailureAction=exit
		[Service]
		ExecStart=/bin/bash /var/tmp/two_boots.sh $1
		RuntimeMaxSec=300
	END
	container=dlp-test unshare --pid --fork --mount-proc /usr/lib/systemd/systemd \
		--unit=test.service --log-target=kmsg --default-standard-output=kmsg
}

if [ $# != 0 ]; then
	"$1"
	exit
fi

tar -xf /share/systemd.tar -C / --skip-old-files
# Debian's own services would only cost time. Without an id, systemd would enable every unit.
rm -rf /usr/lib/systemd/system/*.wants /usr/lib/systemd/system-generators
tr -d - </proc/sys/kernel/random/uuid >/etc/machine-id
mkdir -p $seen
cp /vm/bin/dlpctl /usr/bin/
cp /share/units/* $units/
cp "$0" /var/tmp/
systemctl --root=/ enable dlp-duty.service

boot first_boot
cp $file $seen/shutdown.duty

echo dmd >/sys/bus/platform/drivers/dlp-panel/unbind
echo dmd >/sys/bus/platform/drivers/dlp-panel/bind
landed_ms >$seen/rebound_ms
boot second_boot
cp $seen/* /share/
