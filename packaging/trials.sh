#!/bin/bash
# Installs the last commit from nothing, in each way that docs/install.md gives. Run ./run trials.
#
# A Debian trial builds in one new system, from a clone, and installs the .deb in another. The conda
# trial needs micromamba. Each takes about ten minutes and 6 GB, and leaves its log in build/trials.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$root/build/trials
mirror=${DEBIAN_MIRROR:-http://deb.debian.org/debian}

# Runs a script in a new system, with mounts that end when it does.
inside() {
  # shellcheck disable=SC2016 # The inner shell expands these.
  unshare --mount --fork sh -ec 'mount -t proc proc "$0/proc"; mount --rbind /dev "$0/dev"
    exec chroot "$0" env -i HOME=/root PATH=/usr/local/bin:/usr/bin:/usr/sbin \
      DEBIAN_FRONTEND=noninteractive bash -euxo pipefail -c "$1"' "$1" "$2"
}

debian() {
  local suite=$1 builder=$2/builder user=$2/user
  debootstrap --variant=minbase --include=ca-certificates "$suite" "$builder" "$mirror"
  # The new system must find and trust the same servers as this one.
  cp /etc/hosts "$builder/etc/"
  cp -r /usr/local/share/ca-certificates "$builder/usr/local/share/"
  cp "$root/packaging/smoke.sh" "$builder/"
  cp -a "$builder" "$user"

  git clone --bare --quiet "$root" "$builder/origin.git"
  inside "$builder" 'update-ca-certificates; apt-get -qq update
    apt-get -qq install --no-install-recommends git
    git clone file:///origin.git phasetrack; cd phasetrack
    ./run demo; ./run install; /smoke.sh python3 /usr/local/share/phasetrack/examples
    ./run uninstall; ./run deb
    apt-get -qq install --no-install-recommends lintian; lintian --fail-on error build/*.deb'

  cp "$builder"/phasetrack/build/*.deb "$user/"
  # shellcheck disable=SC2016 # dpkg-query expands this.
  inside "$user" 'apt-get -qq update
    apt-get -qq install --no-install-recommends /*.deb gir1.2-gtk-3.0
    /smoke.sh python3 /usr/share/phasetrack/examples
    dpkg-query -W -f "Installed size: \${Installed-Size} kB\n" phasetrack
    apt-get -qq remove phasetrack; ! python3 -c "from gnuradio import phasetrack"'
}

conda_forge() {
  local folder=$1 python
  export MAMBA_ROOT_PREFIX=$folder/mamba
  git clone --quiet "file://$root" "$folder/phasetrack"
  cd "$folder/phasetrack"
  micromamba create -y -p "$folder/radio" -c conda-forge gnuradio-core=3.10.12 gnuradio-grc \
    gnuradio-qtgui 'qwt=6.3.0=*_0'
  python=$("$folder/radio/bin/python" -c 'import sys; print("%d.%d" % sys.version_info[:2])')
  micromamba create -y -p "$folder/builder" -c conda-forge rattler-build
  "$folder/builder/bin/rattler-build" build --recipe packaging/conda -c conda-forge \
    --variant "python=$python" --output-dir "$folder/channel"
  micromamba install -y -p "$folder/radio" -c "file://$folder/channel" -c conda-forge gnuradio-phasetrack
micromamba run -p "$folder/radio" packaging/smoke.sh python "$folder/radio/share/phasetrack/examples"
}

trial() {
  case $1 in
    debian12) debian bookworm "$work/$1" ;;
    debian13) debian trixie "$work/$1" ;;
    conda) conda_forge "$work/$1" ;;
  esac
}

(($#)) || set -- debian12 debian13 conda
failures=0
for name; do
  if [[ ! $name =~ ^(debian12|debian13|conda)$ ]]; then
    echo "There is no trial $name. The trials are debian12, debian13 and conda." >&2
    exit 2
  fi
  rm -rf --one-file-system "${work:?}/$name"
  mkdir -p "$work/$name"
  # In the background, since a condition would switch off the stop at the first failure.
  trial "$name" >"$work/$name.log" 2>&1 &
  if wait $!; then
    rm -rf --one-file-system "${work:?}/$name"
    echo "$name: passed."
  else
    echo "$name: FAILED. See $work/$name.log"
    failures=$((failures + 1))
  fi
done
((failures == 0))
