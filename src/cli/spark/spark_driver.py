"""What `latent-lab run --engine spark` gives to spark-submit. The lab reads the lines that start with MARK.

job PROGRAM STAGING OUTPUT    runs the program, which writes under STAGING, then moves its result to OUTPUT
head URI FILE ROWS            copies the first rows of text or Parquet to a local file
"""

import json
import runpy
import sys
import threading
import traceback
from pathlib import Path
from typing import Any

MARK = "@latent-lab "
SECONDS_BETWEEN_REPORTS = 20


def tell(**message: object) -> None:
    print(f"\n{MARK}{json.dumps(message)}\n", end="", flush=True)


def report_stages(tracker: Any, ended: threading.Event) -> None:
    """One step of the program can take many minutes."""
    while not ended.wait(SECONDS_BETWEEN_REPORTS):
        for stage in filter(None, map(tracker.getStageInfo, tracker.getActiveStageIds()[-1:])):
            tell(progress=f"  stage {stage.stageId}: {stage.numCompletedTasks} of {stage.numTasks} tasks")


def start() -> Any:
    from pyspark.sql import SparkSession

    return SparkSession.builder.appName("Latent Lab").getOrCreate()


def locate(spark: Any, uri: str) -> tuple[Any, Any]:
    """Hadoop's file system and path, which PySpark does not wrap."""
    path = spark._jvm.org.apache.hadoop.fs.Path(uri)
    return path.getFileSystem(spark._jsc.hadoopConfiguration()), path


def run_job(program: str, staging: str, output: str) -> None:
    spark = start()
    files, staged = locate(spark, staging)
    _, target = locate(spark, output)
    if files.exists(target):
        raise SystemExit(f"{output} exists already. Remove it, or choose another place with --out.")
    ended = threading.Event()
    threading.Thread(target=report_stages, args=(spark.sparkContext.statusTracker(), ended), daemon=True).start()
    try:
        job = runpy.run_path(program, {"print": lambda *words: tell(progress=" ".join(map(str, words)))})
        if not files.rename(locate(spark, job["OUTPUT"])[1], target):
            raise SystemExit(f"The result could not be moved to {output}. Choose another place with --out.")
        tell(summary=json.dumps(job["summary"]))
    finally:
        ended.set()
        files.delete(staged, True)


def read_parquet(spark: Any, uri: str, first: Any) -> Any:
    """As the job will. Spark gives nanoseconds as integers, which the schema of a file tells from other integers."""
    spark.conf.set("spark.sql.legacy.parquet.nanosAsLong", "true")
    spark.conf.set("spark.sql.sources.partitionColumnTypeInference.enabled", "false")
    footer = spark._jvm.org.apache.parquet.hadoop.ParquetFileReader.readFooter(spark._jsc.hadoopConfiguration(), first)
    table = spark.read.parquet(uri)
    for field in footer.getFileMetaData().getSchema().getFields():
        if "TIMESTAMP(NANOS" in str(field.getLogicalTypeAnnotation()):
            seconds = table["`" + field.getName().replace("`", "``") + "`"] / 1e9
            table = table.withColumn(field.getName(), seconds.cast("timestamp"))
    return table


def copy_head(uri: str, destination: str, rows: str) -> None:
    spark = start()
    first = min(spark.read.format("binaryFile").load(uri).inputFiles(), default=None)
    if first is None:
        raise SystemExit(f"Spark finds no files at {uri}. Check the address.")
    files, path = locate(spark, first)
    stream = files.open(path)
    magic = bytes(stream.readNBytes(4))
    stream.close()
    if magic.startswith(b"\x1f\x8b") and not first.endswith(".gz"):
        raise SystemExit(f"{first} is packed with gzip, which Spark tells only by the name. Add .gz to it.")
    if magic == b"PAR1":
        head = read_parquet(spark, uri, path).limit(int(rows)).coalesce(1)
        head.write.parquet("file:/" + Path(destination).as_posix().lstrip("/"))
    else:
        lines = spark.read.text(first).selectExpr("cast(value AS binary)").take(int(rows))
        Path(destination).write_bytes(b"".join(bytes(line[0]) + b"\n" for line in lines))


def main() -> None:
    command, *arguments = sys.argv[1:]
    try:
        (run_job if command == "job" else copy_head)(*arguments)
    except SystemExit as refusal:
        tell(refusal=str(refusal))
        raise
    except Exception:  # noqa: BLE001
        tell(failure=traceback.format_exc())
        raise SystemExit(1) from None


if __name__ == "__main__":
    main()
