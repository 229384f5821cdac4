# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/ti,dlp-stream.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Frame stream to the loader of a TI DLP micromirror device

maintainers:
  - The DLP Linux project <nobody@dlp.invalid>

description:
  The "loader" is logic on the board, usually in an FPGA, that takes frames of bit
  planes from a DMA channel and plays them to a micromirror device (DMD).
  Documentation/gpu/dlp/frame-format.rst says what it must do.

properties:
  compatible:
    const: ti,dlp-stream

  reg:
    description:
      The loader's FIFO, for a DMA channel that writes to an address, such as a
      PL330's. Leave it out for a channel that feeds a stream, such as an AXI DMA's.
    maxItems: 1

  reg-io-width:
    description: The bytes in one word of the FIFO.
    enum: [1, 2, 4, 8, 16, 32, 64]
    default: 4

  ti,fifo-burst-words:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The words that the FIFO takes at each request. A burst is at most 64 bytes,
      so that every frame is a whole number of bursts.
    enum: [1, 2, 4, 8, 16, 32, 64]
    default: 1

  dmas:
    maxItems: 1

  dma-names:
    const: tx

  interrupts:
    description:
      Is raised each time that the loader starts to play a frame, and gives Linux
      its vertical blank. Without it, Linux uses a timer.
    maxItems: 1

  ti,link-kbytes-per-second:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The rate that the channel and the loader sustain, in kilobytes a second.
      Refresh rates above 60 Hz are offered only if this is given and is high
      enough for them.
    minimum: 1

  ports:
    $ref: /schemas/graph.yaml#/properties/ports
    properties:
      port@0:
        $ref: /schemas/graph.yaml#/properties/port
        description: From the display.
      port@1:
        $ref: /schemas/graph.yaml#/properties/port
        description: To the DMD.
    required:
      - port@0
      - port@1

required:
  - compatible
  - dmas
  - dma-names
  - ports

dependencies:
  reg-io-width: [reg]
  ti,fifo-burst-words: [reg]

additionalProperties: false

examples:
  - |
    loader {
        compatible = "ti,dlp-stream";
        dmas = <&dma 0>;
        dma-names = "tx";

        ports {
            #address-cells = <1>;
            #size-cells = <0>;

            port@0 {
                reg = <0>;

                endpoint {
                    remote-endpoint = <&display_out>;
                };
            };

            port@1 {
                reg = <1>;

                endpoint {
                    remote-endpoint = <&dmd_in>;
                };
            };
        };
    };
