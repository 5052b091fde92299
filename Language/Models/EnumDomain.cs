namespace PiisDsl.Language.Models;

internal sealed record EnumMember(string Name, long Value);

/// <summary>The declared members of an enum or, for <c>[Flags]</c>, every combination of their bits.</summary>
/// <param name="FullName">The type's dotted name with its namespace, which tells two enums apart.</param>
internal sealed record EnumDomain(string FullName, ValueList<EnumMember> Members, bool IsFlags) : Domain
{
    public const int HighestBit = 63;

    readonly ValueList<long> values = Members.Select(member => member.Value).Distinct().OrderBy(value => value).ToValueList();
    readonly long declaredBits = Members.Aggregate(0L, (bits, member) => bits | member.Value);

    /// <summary>A value has copies of this bit in all higher ones, which are no flags of their own.</summary>
    public int SignBit { get; init; } = HighestBit;

    public string Name => FullName.Substring(FullName.LastIndexOf('.') + 1);

    public override string Description => IsFlags ? $"the combinations of {Name}" : $"the members of {Name}";

    protected override ulong LastValueCode => IsFlags ? Gather(declaredBits) : (ulong)Math.Max(values.Count - 1, 0);

    long FlagBits => declaredBits & (-1L >>> (HighestBit - SignBit));

    protected override bool TryEncodeValue(long value, out ulong code)
    {
        if (IsFlags)
        {
            code = Gather(value);
            return (value & ~declaredBits) == 0;
        }

        int low = 0, high = values.Count - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = values[middle] < value ? (middle + 1, high) : (low, middle);
        }

        code = (ulong)low;
        return low < values.Count && values[low] == value;
    }

    protected override long DecodeValue(ulong code) => IsFlags ? Scatter(code) : values[(int)code];

    protected override string FormatValue(long value)
    {
        if (Members.FirstOrDefault(member => member.Value == value) is { } exact)
            return exact.Name;

        var names = new List<string>();
        long unnamed = value;
        foreach (var member in Members)
        {
            if (IsFlags && member.Value != 0 && (unnamed & member.Value) == member.Value)
            {
                names.Add(member.Name);
                unnamed &= ~member.Value;
            }
        }

        return names.Count > 0 && unnamed == 0 ? string.Join(" | ", names) : $"({Name}){base.FormatValue(value)}";
    }

    // Declared bits can lie far apart; a code holds them side by side.
    ulong Gather(long value)
    {
        ulong code = 0, place = 1;
        for (long rest = FlagBits; rest != 0; rest &= unchecked(rest - 1), place <<= 1)
            code |= (value & rest & unchecked(-rest)) == 0 ? 0 : place;
        return code;
    }

    long Scatter(ulong code)
    {
        long value = 0;
        for (long rest = FlagBits; rest != 0; rest &= unchecked(rest - 1), code >>= 1)
            value |= (code & 1) == 0 ? 0 : rest & unchecked(-rest);
        return value << (HighestBit - SignBit) >> (HighestBit - SignBit);
    }
}
