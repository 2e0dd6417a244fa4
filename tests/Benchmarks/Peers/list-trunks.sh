# list-trunks.sh URL: finds trunks as repoexternals does, with one listing for each folder and five clients at once.
set -eu
level=$1
while [ -n "$level" ]; do
    folders=$(echo "$level" | xargs -P 5 -n 1 sh -c 'svn list "$0" | sed -n "s|\(.*\)/$|$0/\1|p"')
    echo "$folders" | grep '/trunk$' || true
    level=$(echo "$folders" | grep -Ev '/(trunk|branches|tags|vendor)$' || true)
done
