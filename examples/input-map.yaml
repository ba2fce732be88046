# For `oddlobe serve --input-topic NAME --input-map input-map.yaml`, with records laid out as ZTF's.
id: candid
image: cutoutScience.stampData
ra: candidate.ra
dec: candidate.dec
observedAt: candidate.jd
metadata:
  object: objectId
  band: candidate.fid
  magnitude: candidate.magpsf
