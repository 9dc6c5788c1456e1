//! A file that several threads read parts of. The crate's own reader shares one position among
//! them.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::sync::{Arc, Mutex};

use parquet::errors::{ParquetError, Result};
use parquet::file::reader::{ChunkReader, Length};

use crate::support::threads::lock;

#[derive(Clone)]
pub(super) struct SharedFile {
    file: Arc<Mutex<File>>,
    length: u64,
    position: u64,
}

impl SharedFile {
    pub fn new(file: File) -> io::Result<Self> {
        Ok(Self {
            length: file.metadata()?.len(),
            file: Arc::new(Mutex::new(file)),
            position: 0,
        })
    }
}

impl Read for SharedFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut file = lock(&self.file);
        file.seek(SeekFrom::Start(self.position))?;
        file.read(buffer)
            .inspect(|&count| self.position += count as u64)
    }
}

impl Length for SharedFile {
    fn len(&self) -> u64 {
        self.length
    }
}

impl ChunkReader for SharedFile {
    type T = BufReader<Self>;

    fn get_read(&self, position: u64) -> Result<Self::T> {
        Ok(BufReader::with_capacity(
            1024,
            Self {
                position,
                ..self.clone()
            },
        ))
    }

    fn get_bytes(&self, position: u64, length: usize) -> Result<bytes::Bytes> {
        if position.saturating_add(length as u64) > self.length {
            return Err(ParquetError::EOF(
                "a part lies beyond the end of the file".into(),
            ));
        }
        let mut bytes = vec![0; length];
        Self {
            position,
            ..self.clone()
        }
        .read_exact(&mut bytes)?;
        Ok(bytes.into())
    }
}
