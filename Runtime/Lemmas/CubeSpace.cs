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

    public CubeSpace(GroupLayout groupLayout)
    {
        Layout = groupLayout;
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

    /// <summary>Cubes that together cover a set. They say nothing of fields with too many values.</summary>
    /// <returns>Null if there would be more than so many.</returns>
    public List<Cube>? Split(Diagram set, int most)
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
