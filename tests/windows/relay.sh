#!/bin/bash
# The Linux half of relay.c.
job=$1
mapfile -d '' arguments <"$job.arguments"
for i in "${!arguments[@]}"; do
    if [[ ${arguments[i]} == file:* ]]; then
        path=${arguments[i]//\\//}
        arguments[i]=${path/#file:C:/file:$WINEPREFIX/drive_c}
    fi
done
"${arguments[@]}" <"$job.input" >"$job.output" 2>"$job.log"
echo $? >"$job.ending"
/bin/mv "$job.ending" "$job.status"
