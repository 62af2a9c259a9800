# yaml-language-server: $schema=../../schemas/sign.schema.json
# A ferry's timetable for every day of the year, whose heading lights up at sunset.
# The dates in sailings.csv have no year, so they come round again; its times are made up.
# Try it: dmdpack preview --at 2027-12-01T17:00:00Z
display:
  panel: hub75-64x32
  grid: 2x1
  brightness: [{from: sunrise, level: 100%}, {from: sunset+30m, level: 60%}]
timezone: Europe/London
location: [54.36, -2.92]

pages:
  - stack:
      - height: 11
        pages:
          - {when: {time: sunrise-sunset}, text: Sailings today, color: skyblue}
          - {when: {time: sunset-sunrise}, text: Sailings today, color: black, background: amber}
      - each: sailings.csv
        when: {dates: "{date}"}
        text: "{1st}   {2nd}   {3rd}\n{4th}   {5th}   {6th}"
    duration: 8s
  # This one has no `when`, so it shows even before the clock is set.
  - {text: [{icon: ship}, " Lake Ferry"], color: skyblue, size: fill}
