//! What a search has shown of an order. It is stored with the view that was searched, and holds
//! only while the current view has the same layout.

use std::sync::Arc;

use super::View;
use crate::solve::options::Orders;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Claim {
    /// Whether the order of the rows, and of the streams, is proven best. It is `None` with no
    /// search.
    pub proven: [Option<bool>; 2],
    /// The orders that were searched for, or `None` if the view was saved without them.
    pub goal: Option<Orders>,
}

#[derive(Debug)]
pub(super) struct Proof {
    claim: Claim,
    about: View,
}

impl View {
    pub fn with_claim(self, claim: Claim) -> Self {
        let about = Self {
            proof: None,
            ..self.clone()
        };
        Self {
            proof: (claim.proven != [None; 2]).then(|| Arc::new(Proof { claim, about })),
            ..self
        }
    }

    pub fn claim(&self) -> Claim {
        match &self.proof {
            Some(proof) if proof.about.has_layout_of(self) => proof.claim,
            _ => Claim::default(),
        }
    }
}
