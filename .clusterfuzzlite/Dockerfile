FROM gcr.io/oss-fuzz-base/base-builder-rust
COPY . $SRC/annokit
WORKDIR $SRC/annokit
COPY .clusterfuzzlite/build.sh $SRC/
