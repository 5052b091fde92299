using PiisDsl.Bdd;
using PiisDsl.Language.Models;
using PiisDsl.Symbolic;

namespace PiisDsl.Lemmas;

/// <summary>Which fields are stamps, and how finely lemmas tell their differences apart.</summary>
/// <param name="AsStamp">Null for any other field. In a system that is sampled, a stamp has a window.</param>
internal sealed record StampOptions(Scale Scale, Func<Domain, StampDomain?> AsStamp);

/// <summary>
/// The variables of a <see cref="CubeSpace"/> that follow those of its slots: the difference of each two stamps, and of each stamp and 0.
/// </summary>
internal sealed class Differences
{
    /// <summary>In place of a slot, for the number 0.</summary>
    public const int Zero = -1;

    readonly GroupLayout layout;
    readonly StampOptions options;

    /// <summary>The slots of the stamps, after <see cref="Zero"/>.</summary>
    readonly int[] stamps;

    public Differences(GroupLayout layout, StampOptions options)
    {
        (this.layout, this.options) = (layout, options);
        stamps = [Zero, .. Enumerable.Range(0, layout.SlotCount).Where(slot => StampAt(slot) is not null)];
        Pairs = [.. from left in stamps from right in stamps.TakeWhile(other => other < left) select new Pair(left, right)];
    }

    /// <summary>By variable, from the first after the slots.</summary>
    public Pair[] Pairs { get; }

    Scale Scale => options.Scale;

    public bool IsStamp(int slot) => Array.BinarySearch(stamps, slot) > 0;

    public Pair PairOf(int variable) => Pairs[variable - layout.SlotCount];

    public ulong ValuesOf(int variable) =>
        Scale.Numbers | (MayBeNull(PairOf(variable).Left) || MayBeNull(PairOf(variable).Right) ? 1UL : 0);

    /// <summary>The constraint on the difference of two slots, in either order.</summary>
    public Constraint On(int left, int right, ulong mask)
    {
        if (left < right)
            return On(right, left, Scale.Mirror(mask));
        int row = Array.BinarySearch(stamps, left);
        return new Constraint(layout.SlotCount + (row * (row - 1) / 2) + Array.BinarySearch(stamps, right), mask);
    }

    /// <summary>A constraint of another group as one of this; null if one of its stamps has no counterpart.</summary>
    /// <param name="counterpart">Gives the slot here for one there.</param>
    public Constraint? Carry(Constraint constraint, Differences from, Func<int, int?> counterpart)
    {
        var (left, right) = from.PairOf(constraint.Slot);
        return (counterpart(left), right == Zero ? Zero : counterpart(right)) is (int first, int second)
            ? On(first, second, constraint.Mask)
            : null;
    }

    /// <param name="valueOf">Gives the word in a slot; by default the one before a step.</param>
    public Diagram ToDiagram(Constraint constraint, Func<int, Word>? valueOf = null)
    {
        var (left, right) = PairOf(constraint.Slot);
        valueOf ??= Before;
        return Scale.Holds(constraint.Mask, valueOf(left), right == Zero ? Word.Of(layout.Order.Bdd, 0) : valueOf(right));
    }

    /// <summary>A constraint on the slot of a stamp says whether it is null, and what its remainder is.</summary>
    public Diagram OfSlot(Constraint constraint)
    {
        var (stamp, value) = (StampAt(constraint.Slot)!, Before(constraint.Slot));
        var residue = Stamp.Residue(value, stamp.Modulus).WithNull(value.IsNull);
        var codes = Enumerable.Range(0, (int)stamp.Count).Where(code => ((constraint.Mask >> code) & 1) != 0);
        return codes.Aggregate(value.Bdd.False, (others, code) => others | residue.Is(stamp.Decode((ulong)code)));
    }

    /// <summary>What a zone says of the stamps that are not null in a cube. The choices of a step drop out here.</summary>
    public IEnumerable<Constraint> ConstraintsOf(Zone zone, Cube fields)
    {
        int?[] slots = Array.ConvertAll(zone.Names, SlotNamed);
        for (int left = 0; left < slots.Length; left++)
        {
            for (int right = 0; right < slots.Length; right++)
            {
                if (!(slots[left] > slots[right]) || !IsNumber(slots[left]!.Value) || !IsNumber(slots[right]!.Value))
                    continue;
                ulong mask = Scale.Between(-zone[right, left], zone[left, right]);
                if (mask != Scale.Numbers)
                    yield return On(slots[left]!.Value, slots[right]!.Value, mask);
            }
        }

        bool IsNumber(int slot) => !MayBeNull(slot) || (fields.MaskOf(slot) & 1) == 0;
    }

    static int? SlotNamed(int name) => name == 0 ? Zero : name < Origin.FirstSlot ? null : name - Origin.FirstSlot;

    StampDomain? StampAt(int slot) => options.AsStamp(layout.LayoutOf(slot).Domain);

    bool MayBeNull(int slot) => slot != Zero && layout.LayoutOf(slot).Domain.IsNullable;

    Word Before(int slot)
    {
        var (agent, field) = layout.AtSlot(slot);
        return layout.Read(agent, field);
    }

    /// <summary>Two slots, of which the left is the greater.</summary>
    internal sealed record Pair(int Left, int Right);
}
