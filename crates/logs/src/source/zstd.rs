//! Zstandard data (RFC 8878): any number of frames, of which some may be skippable.

use std::io::{self, BufRead, BufReader, ErrorKind, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

pub(super) fn starts(magic: &[u8]) -> bool {
    matches!(magic, [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..])
}

pub(super) struct Frames<R> {
    input: BufReader<R>,
    frame: FrameDecoder,
}

impl<R: Read> Frames<R> {
    pub fn new(input: R) -> Self {
        Self { input: BufReader::new(input), frame: FrameDecoder::new() }
    }

    /// Returns whether there is one.
    fn start_next_frame(&mut self) -> io::Result<bool> {
        while !self.input.fill_buf()?.is_empty() {
            let length = match self.frame.reset(&mut self.input) {
                Ok(()) => return Ok(true),
                Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                    length,
                    ..
                })) => u64::from(length),
                Err(FrameDecoderError::WindowSizeTooBig { .. }) => {
                    let limit = self.frame.max_window_size() >> 20;
                    return Err(io::Error::other(format!(
                        "its zstd window is over the limit of {limit} MiB; \
                         pipe it in: `zstd -dc --long=31 FILE | soloist … -`"
                    )));
                }
                Err(error) => return Err(damaged(error)),
            };
            if io::copy(&mut self.input.by_ref().take(length), &mut io::sink())? < length {
                return Err(damaged("a skippable frame has no end"));
            }
        }
        Ok(false)
    }

    fn verify_frame(&self) -> io::Result<()> {
        let written = self.frame.get_checksum_from_data();
        if written.is_some() && written != self.frame.get_calculated_checksum() {
            return Err(damaged("its checksum is wrong"));
        }
        Ok(())
    }
}

impl<R: Read> Read for Frames<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.frame.can_collect() == 0 {
            if self.frame.is_finished() {
                self.verify_frame()?;
                if !self.start_next_frame()? {
                    return Ok(0);
                }
            }
            let one_block = BlockDecodingStrategy::UptoBlocks(1);
            self.frame.decode_blocks(&mut self.input, one_block).map_err(damaged)?;
        }
        self.frame.read(buffer)
    }
}

fn damaged(cause: impl ToString) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, cause.to_string())
}
