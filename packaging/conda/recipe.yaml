# Build it with: rattler-build build --recipe packaging/conda -c conda-forge --variant python=3.N
context:
  version: 1.1.0

package:
  name: gnuradio-phasetrack
  version: ${{ version }}

source:
  path: ../..

build:
  script:
    - cmake -S . -B build-conda -G Ninja $CMAKE_ARGS -DCMAKE_INSTALL_PREFIX="$PREFIX"
      -DCMAKE_PREFIX_PATH="$PREFIX" -DGR_PYTHON_DIR="${SP_DIR#"$PREFIX"/}"
    - cmake --build build-conda
    - cmake --install build-conda
    # Conda uninstalls by itself, and the class archive fits only the Java that made it.
    - cd "$PREFIX/share/phasetrack" && rm -f env.sh files.txt uninstall.cmake java/*.jsa

requirements:
  build:
    - ${{ compiler('c') }}
    - ${{ compiler('cxx') }}
    - cmake
    - maven
    - ninja
    - openjdk >=17
    - pkg-config
  host:
    - fmt
    - gmp
    - gnuradio-core 3.10.12.*
    - libboost-devel
    - numpy
    - pybind11
    - pybind11-abi
    - python
    - pyyaml
    - pyzmq
    - spdlog
  run:
    - ${{ pin_compatible('gnuradio-core', upper_bound='x.x.x') }}
    - fonts-conda-ecosystem
    - numpy
    - openjdk >=17
    - pyqtgraph
    - python
    - pyzmq

tests:
  - script:
      - phasetrack doctor
      - python "$PREFIX/share/phasetrack/examples/python/track.py"

about:
  summary: Tracks the instantaneous phase and frequency of a radio signal
  license: GPL-3.0-or-later
  license_file:
    - LICENSE
    - packaging/copyright
