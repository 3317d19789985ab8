//! Orders and cycles in a graph given as each node's successors. Nothing here recurses, since a
//! chain of rules can be long.

/// Every node, each after its successors unless a cycle prevents that. The search starts at 0.
pub(crate) fn post_order(successors: &[Vec<usize>]) -> Vec<usize> {
    let mut is_seen = vec![false; successors.len()];
    (0..successors.len()).flat_map(|root| search(successors, root, &mut is_seen)).collect()
}

/// The strongly connected components, each after all that it reaches, and in post-order within.
pub(crate) fn components(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut predecessors = vec![Vec::new(); successors.len()];
    for (node, targets) in successors.iter().enumerate() {
        targets.iter().for_each(|&target| predecessors[target].push(node));
    }
    let mut is_seen = vec![false; successors.len()];
    let roots = post_order(&predecessors).into_iter().rev();
    roots
        .map(|root| search(successors, root, &mut is_seen))
        .filter(|found| !found.is_empty())
        .collect()
}

/// Whether a component has a path from a node back to itself.
pub(crate) fn is_cycle(component: &[usize], successors: &[Vec<usize>]) -> bool {
    component.len() > 1 || component.iter().any(|&node| successors[node].contains(&node))
}

/// The nodes not yet seen that `root` reaches, in post-order.
fn search(successors: &[Vec<usize>], root: usize, is_seen: &mut [bool]) -> Vec<usize> {
    let mut finished = Vec::new();
    let mut path = Vec::new();
    if !std::mem::replace(&mut is_seen[root], true) {
        path.push((root, successors[root].iter()));
    }
    while let Some((node, rest)) = path.last_mut() {
        match rest.find(|&&next| !std::mem::replace(&mut is_seen[next], true)) {
            Some(&next) => path.push((next, successors[next].iter())),
            None => {
                finished.push(*node);
                path.pop();
            }
        }
    }
    finished
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn components_come_after_what_they_reach() {
        let graph = [vec![1], vec![2, 3], vec![1], vec![3], vec![]];
        let mut found = components(&graph);
        found.retain(|component| component != &[4]);
        found.iter_mut().for_each(|component| component.sort_unstable());
        assert_eq!(found, [vec![3], vec![1, 2], vec![0]]);
        assert!(is_cycle(&[3], &graph) && !is_cycle(&[0], &graph));
    }
}
