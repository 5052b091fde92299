namespace PiisDsl.Lemmas;

/// <summary>A slot has one of some values, each a bit of the mask as the <see cref="CubeSpace"/> numbers them.</summary>
internal readonly record struct Constraint(int Slot, ulong Mask);

/// <summary>The states that meet some constraints, at most one on each slot.</summary>
internal sealed class Cube(Constraint[] constraints)
{
    public Constraint[] Constraints { get; } = constraints;

    /// <summary>Whether it includes every state of another cube, given as a mask for each slot.</summary>
    public bool Includes(ulong[] masks)
    {
        foreach (var constraint in Constraints)
        {
            if ((masks[constraint.Slot] & ~constraint.Mask) != 0)
                return false;
        }

        return true;
    }

    public ulong MaskOf(int slot) =>
        Array.FindIndex(Constraints, constraint => constraint.Slot == slot) is >= 0 and int index
            ? Constraints[index].Mask
            : ulong.MaxValue;

    /// <summary>The same cube, but for what it says of one slot.</summary>
    public Cube With(Constraint replacement) => new([.. Constraints.Where(constraint => constraint.Slot != replacement.Slot), replacement]);

    /// <summary>Writes it as a mask for each slot.</summary>
    public void Spread(ulong[] masks)
    {
        for (int slot = 0; slot < masks.Length; slot++)
            masks[slot] = ulong.MaxValue;
        foreach (var constraint in Constraints)
            masks[constraint.Slot] = constraint.Mask;
    }
}
