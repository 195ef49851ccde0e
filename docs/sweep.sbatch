#!/bin/sh
#SBATCH --job-name=prestress
#SBATCH --cpus-per-task=1
#SBATCH --requeue
# usage: sbatch --array=0-N sweep.sbatch SWEEP FOLDER [SHARDS]
# A task that is requeued resumes. To submit only some tasks again, give the first number of SHARDS.
exec prestress sweep "$1" --out "$2/$SLURM_ARRAY_TASK_ID" \
    --shard "$SLURM_ARRAY_TASK_ID/${3:-$SLURM_ARRAY_TASK_COUNT}" --threads "${SLURM_CPUS_PER_TASK:-1}"
