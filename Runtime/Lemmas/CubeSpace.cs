using PiisDsl.Bdd;
using PiisDsl.Symbolic;

namespace PiisDsl.Lemmas;

/// <summary>
/// The fields of a group as variables with up to 64 values each, and the way between diagrams and cubes over them. The values of a
/// reference are null, outside, and then those present. The values of any other field are its codes.
/// </summary>
internal sealed class CubeSpace
{
    public const int MostValues = 64;
    public const int NullValue = 0;
    public const int OutsideValue = 1;
    public const int FirstAgentValue = 2;

    readonly BddManager bdd;
    readonly int[] slotAtLevel;
    readonly bool[] assignment;
    readonly Constraint[] path;
    readonly StampOptions? stamps;

    public CubeSpace(GroupLayout groupLayout, StampOptions? stamps = null)
    {
        Layout = groupLayout;
        this.stamps = stamps;
        Differences = stamps is null ? null : new Differences(groupLayout, stamps);
        bdd = groupLayout.Order.Bdd;
        assignment = new bool[groupLayout.Order.Window.End];
        slotAtLevel = new int[assignment.Length];
        path = new Constraint[groupLayout.SlotCount];
        Variables = new FieldVariable[groupLayout.SlotCount];
        for (int slot = 0; slot < Variables.Length; slot++)
        {
            var variable = Variables[slot] = new FieldVariable(groupLayout, slot);
            foreach (int offset in (int[])[.. variable.Layout.Offsets, .. variable.Layout.OutsiderOffsets])
                slotAtLevel[variable.Block.LevelAt(offset)] = slot;
        }
    }

    public GroupLayout Layout { get; }

    /// <summary>By slot.</summary>
    public FieldVariable[] Variables { get; }

    /// <summary>Null in a model without stamps.</summary>
    public Differences? Differences { get; }

    /// <summary>The number of variables: those of the slots, and then the differences.</summary>
    public int Count => Variables.Length + (Differences?.Pairs.Length ?? 0);

    public CubeSpace For(GroupLayout other) => new(other, stamps);

    public ulong ValuesOf(int variable) => variable < Variables.Length ? Variables[variable].Values : Differences!.ValuesOf(variable);

    /// <summary>Cubes that together cover a set. They say nothing of fields with too many values.</summary>
    /// <returns>Null if there would be more than so many.</returns>
    public List<Cube>? Split(Diagram set, int most)
    {
        if (Differences is null)
            return SplitByFields(set, most);
        var cubes = new List<Cube>();
        return Zone.ForEach(set, AddCubes) ? cubes : null;

        bool AddCubes(Diagram rest, Zone zone)
        {
            var parts = SplitByFields(rest, most - cubes.Count);
            parts?.ForEach(part => cubes.Add(new Cube([.. part.Constraints, .. Differences.ConstraintsOf(zone, part)])));
            return parts is not null;
        }
    }

    /// <summary>The same states as cubes that say all that follows from their differences.</summary>
    public List<Cube> Close(Cube cube) => (Differences is null ? null : Split(ToDiagram(cube), MostValues)) ?? [cube];

    /// <summary>Whether some state is in both a cube and a set.</summary>
    public bool Meets(Cube cube, Diagram set) =>
        Differences is null ? ToDiagram(cube).Intersects(set) : !Zone.ForEach(ToDiagram(cube) & set, (_, _) => false);

    List<Cube>? SplitByFields(Diagram set, int most)
    {
        var cubes = new List<Cube>();
        return Descend(set, 0) ? cubes : null;

        bool Descend(Diagram rest, int length)
        {
            if (rest.IsEverything)
                cubes.Add(new Cube(path[..length]));
            if (rest.IsEverything || rest.IsEmpty)
                return cubes.Count <= most;

            int slot = slotAtLevel[bdd.TopLevel(rest)];
            var variable = Variables[slot];
            if (variable.Values == 0)
                return Descend(bdd.Exists(rest, bdd.Cube([bdd.TopLevel(rest)])), length);

            var cofactors = CofactorsOf(rest, variable);
            for (ulong left = variable.Values; left != 0;)
            {
                var cofactor = cofactors[ulong.TrailingZeroCount(left)];
                ulong mask = 0;
                for (int value = 0; value < cofactors.Length; value++)
                    mask |= ((left >> value) & 1) != 0 && cofactors[value] == cofactor ? 1UL << value : 0;
                left &= ~mask;
                path[length] = new Constraint(slot, mask);
                if (!Descend(cofactor, mask == variable.Values ? length : length + 1))
                    return false;
            }

            return true;
        }
    }

    public Diagram ToDiagram(Cube cube)
    {
        var set = bdd.True;
        foreach (var constraint in cube.Constraints)
            set &= ToDiagram(constraint);
        return set;
    }

    public Diagram ToDiagram(Constraint constraint)
    {
        if (constraint.Slot >= Variables.Length)
            return Differences!.ToDiagram(constraint);
        if (Differences?.IsStamp(constraint.Slot) == true)
            return Differences.OfSlot(constraint);
        var variable = Variables[constraint.Slot];
        var set = bdd.False;
        for (ulong left = constraint.Mask & variable.Values; left != 0; left &= left - 1)
        {
            variable.Write((int)ulong.TrailingZeroCount(left), assignment);
            set |= bdd.Cube(variable.Levels, assignment);
        }

        return set;
    }

    Diagram[] CofactorsOf(Diagram set, FieldVariable variable)
    {
        var cofactors = new Diagram[MostValues - (int)ulong.LeadingZeroCount(variable.Values)];
        for (int value = 0; value < cofactors.Length; value++)
        {
            if (((variable.Values >> value) & 1) == 0)
                continue;
            variable.Write(value, assignment);
            cofactors[value] = bdd.Descend(set, assignment, end: variable.Levels[^1] + 1);
        }

        return cofactors;
    }
}
