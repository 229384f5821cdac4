# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/ti,dlp-display.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Display made by the CPU for a TI DLP micromirror device

maintainers:
  - The DLP Linux project <nobody@dlp.invalid>

description:
  The start of the display pipeline on a board that has a micromirror device (DMD)
  and none of TI's controllers. The CPU turns framebuffers into bit planes, which
  are images of one bit for each mirror. The port leads to the ti,dlp-stream node
  of the logic that plays them to the DMD.

properties:
  compatible:
    const: ti,dlp-display

  ti,watchdog-ms:
    description:
      The display goes dark when nothing has been committed for this long, and
      returns with the next commit. A change to the cursor alone does not count.
      Without it a picture may stand forever.
    minimum: 50
    maximum: 3600000

  ti,handover-ms:
    description:
      How long a picture may stand after the program that showed it has left. If
      no other program has shown a picture by then, the light goes out and the
      mirrors are parked. 0 is no limit.
    maximum: 3600000
    default: 5000

  port:
    $ref: /schemas/graph.yaml#/properties/port

required:
  - compatible
  - port

additionalProperties: false

examples:
  - |
    display {
        compatible = "ti,dlp-display";

        port {
            endpoint {
                remote-endpoint = <&loader_in>;
            };
        };
    };
