#!/usr/bin/env bash
# deb.sh FOLDER VERSION ARCH OUT makes a Debian package in OUT from the folder of a Linux archive.
set -euo pipefail
umask 022
folder=$1 version=${2#v} arch=$3 out=$4
files=$(dirname "$0")/deb

# apt must see versions rise: an untagged commit by its date, then 2.0-rc1, 2.0, and 2.0-5-gabcdef0.
if [[ $version != [0-9]* || $version =~ ^[0-9a-f]{7,}(-dirty)?$ ]]; then
  version=0~$(date -u +%Y%m%d%H%M%S).$version
fi
version=${version/-rc/\~rc}
version=${version//-/+}

root=$(mktemp -d)
trap 'rm -rf "$root"' EXIT
chmod 755 "$root"
doc=$root/usr/share/doc/laurel
install -D "$folder/laurel" "$root/usr/bin/laurel"
install -D "$files/laurelctl" "$root/usr/sbin/laurelctl"
install -D -m 600 "$files/laurel.env" "$root/etc/laurel/laurel.env"
install -D -m 644 -t "$root/usr/lib/systemd/system" "$files"/*.service "$files"/*.timer
install -D -m 644 "$files/sysusers.conf" "$root/usr/lib/sysusers.d/laurel.conf"
install -d "$doc" "$root/usr/share/laurel"
cp -R "$folder/." "$doc"
rm "$doc/laurel"
mv "$doc/THIRD-PARTY-LICENSES.txt" "$doc/copyright"
# Not under doc, which small systems leave out.
mv "$doc/policies" "$root/usr/share/laurel"

install -D -t "$root/DEBIAN" "$files"/{postinst,prerm,postrm}
echo /etc/laurel/laurel.env >"$root/DEBIAN/conffiles"
(cd "$root" && find usr -type f -exec md5sum {} + >DEBIAN/md5sums)
cat - "$files/control" >"$root/DEBIAN/control" <<FIELDS
Package: laurel
Version: $version
Architecture: $arch
Maintainer: ${MAINTAINER:-Laurel <laurel@example.org>}
Installed-Size: $(du -sk "$root/usr" | cut -f1)
FIELDS
# Much of the binary is compressed already, so xz would take far longer to save little.
dpkg-deb --root-owner-group -Zgzip --build "$root" "$out"
