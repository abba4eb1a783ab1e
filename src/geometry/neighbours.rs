//! Which vertices of a surface are joined by an edge.

/// So many vertices are worth a thread.
const BATCH: usize = 1 << 14;

pub struct Neighbours {
    rows: Vec<Row>,
    list: Vec<u32>,
}

/// Where a vertex's neighbours stand in the list.
#[derive(Clone, Copy, Default)]
struct Row {
    start: u32,
    length: u32,
    is_on_rim: bool,
}

impl Neighbours {
    /// The triangles may turn either way, and may be given more than once.
    pub fn new(count: usize, triangles: impl Iterator<Item = [u32; 3]> + Clone) -> Self {
        let mut rows = vec![Row::default(); count];
        triangles.clone().flatten().for_each(|corner| rows[corner as usize].start += 2);
        let mut total = 0;
        for row in &mut rows {
            total += std::mem::replace(&mut row.start, total);
        }
        let mut list = vec![0; total as usize];
        for [a, b, c] in triangles {
            for (corner, others) in [(a, [b, c]), (b, [c, a]), (c, [a, b])] {
                let row = &mut rows[corner as usize];
                list[(row.start + row.length) as usize..][..2].copy_from_slice(&others);
                row.length += 2;
            }
        }
        drop_repeats(&mut rows, &mut list);
        Self { rows, list }
    }

    /// In ascending order.
    pub fn of(&self, vertex: u32) -> &[u32] {
        let Row { start, length, .. } = self.rows[vertex as usize];
        &self.list[start as usize..][..length as usize]
    }

    /// Whether triangles do not lie all around it.
    pub fn is_on_rim(&self, vertex: u32) -> bool {
        self.rows[vertex as usize].is_on_rim
    }

    /// Each edge once, with its lower-numbered end first.
    pub fn edges(&self) -> impl Iterator<Item = [u32; 2]> {
        let from = |from: u32| self.of(from).iter().filter(move |to| from < **to).map(move |to| [from, *to]);
        (0..self.rows.len() as u32).flat_map(from)
    }
}

/// `list` is the part that belongs to `rows`. A neighbour stands in it once for each triangle on the edge to it.
fn drop_repeats(rows: &mut [Row], list: &mut [u32]) {
    let Some(offset) = rows.first().map(|row| row.start) else { return };
    if rows.len() > BATCH {
        let (first, second) = rows.split_at_mut(rows.len() / 2);
        let (of_first, of_second) = list.split_at_mut((second[0].start - offset) as usize);
        rayon::join(|| drop_repeats(first, of_first), || drop_repeats(second, of_second));
        return;
    }
    for row in rows {
        let own = &mut list[(row.start - offset) as usize..][..row.length as usize];
        own.sort_unstable();
        row.is_on_rim = own.chunk_by(u32::eq).any(|repeats| repeats.len() % 2 == 1);
        let mut kept = 0;
        for index in 0..own.len() {
            if kept == 0 || own[kept - 1] != own[index] {
                own[kept] = own[index];
                kept += 1;
            }
        }
        row.length = kept as u32;
    }
}
