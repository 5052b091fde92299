namespace PiisDsl.Lemmas;

/// <summary>
/// Splits a cube of a group into cases, when each of its views is reachable by itself and yet they do not fit together. One view rules
/// out some values of a field, without those another view rules out more, and so on until no value is left.
/// </summary>
/// <param name="looksUnreachable">Whether a cube has a view that no sample meets.</param>
internal sealed class CaseSplitter(CubeSpace space, Func<Cube, bool> looksUnreachable)
{
    /// <summary>Cubes that together make up the given one and each look unreachable; null if it finds none.</summary>
    public List<Cube>? Split(Cube cube)
    {
        // A reference is the likeliest cause, as each agent that it may name is in other views.
        int[] references = [.. cube.Constraints.Select(constraint => constraint.Slot).Where(IsReference)];
        int[] differences = [.. cube.Constraints.Select(constraint => constraint.Slot).Where(slot => slot >= space.Variables.Length)];
        var cuts = FindCuts(cube, references)
            ?? FindCuts(cube, differences)
            ?? FindCuts(cube, [.. Enumerable.Range(0, space.Variables.Length), .. differences]);
        if (cuts is null)
            return null;

        // Each case becomes a lemma to prove, so those that were not needed go.
        for (int index = cuts.Count - 1; index >= 0; index--)
        {
            List<Constraint> fewer = [.. cuts[..index], .. cuts[(index + 1)..]];
            cuts = Cases(cube, fewer).Skip(index).All(looksUnreachable) ? fewer : cuts;
        }

        // Neighbouring differences are likely to be ruled out by one lemma.
        for (int index = cuts.Count - 1; index > 0; index--)
        {
            var (slot, mask) = cuts[index];
            if (slot >= space.Variables.Length && slot == cuts[index - 1].Slot)
                cuts = [.. cuts[..(index - 1)], new Constraint(slot, mask | cuts[index - 1].Mask), .. cuts[(index + 1)..]];
        }

        return [.. Cases(cube, cuts).SelectMany(space.Close)];
    }

    /// <summary>Values to cut off one after another, after which the rest looks unreachable too.</summary>
    List<Constraint>? FindCuts(Cube rest, int[] slots)
    {
        var cuts = new List<Constraint>();
        for (int known = -1; known < cuts.Count;)
        {
            known = cuts.Count;
            foreach (int slot in slots)
            {
                for (ulong left = ValuesOf(rest, slot); left != 0 && !ulong.IsPow2(ValuesOf(rest, slot)); left &= left - 1)
                {
                    var cut = new Constraint(slot, 1UL << (int)ulong.TrailingZeroCount(left));
                    if (!looksUnreachable(rest.With(cut)))
                        continue;
                    cuts.Add(cut);
                    rest = Without(rest, cut);
                    if (looksUnreachable(rest))
                        return cuts;
                }
            }
        }

        return null;
    }

    List<Cube> Cases(Cube rest, List<Constraint> cuts)
    {
        var cases = new List<Cube>();
        foreach (var cut in cuts)
        {
            cases.Add(rest.With(cut));
            rest = Without(rest, cut);
        }

        return [.. cases, rest];
    }

    Cube Without(Cube cube, Constraint cut) => cube.With(cut with { Mask = ValuesOf(cube, cut.Slot) & ~cut.Mask });

    ulong ValuesOf(Cube cube, int slot) => cube.MaskOf(slot) & space.ValuesOf(slot);

    bool IsReference(int slot) => slot < space.Variables.Length && space.Variables[slot].IsReference;
}
