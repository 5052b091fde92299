using System.ComponentModel;
using PiisDsl.Language;
using PiisDsl.Language.Models;

namespace PiisDsl.CompilerServices;

/// <summary>For generated code. The values of a field, parameter or proposition.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ValueSet
{
    ValueSet(Domain domain) => Domain = domain;

    internal Domain Domain { get; }

    /// <summary>False and true.</summary>
    public static ValueSet Boolean() => new(new BooleanDomain());

    /// <summary>The integers of a range, both ends included.</summary>
    public static ValueSet Range(long min, long max) => new(new IntegerDomain(min, max));

    /// <summary>The members of an enum or, with <paramref name="flags"/>, their combinations.</summary>
    public static ValueSet Enum(string fullName, string[] names, long[] values, bool flags)
    {
        var members = new EnumMember[names.Length];
        for (int index = 0; index < members.Length; index++)
            members[index] = new EnumMember(names[index], values[index]);
        return new(new EnumDomain(fullName, new ValueList<EnumMember>(members), flags));
    }

    /// <summary>The agents whose class is, or derives from, the type with this dotted name.</summary>
    public static ValueSet Agents(string typeName) => new(new ReferenceDomain(typeName));

    /// <summary>The places in a list.</summary>
    public static ValueSet Positions() => new(new PositionDomain());

    /// <summary>All Guids.</summary>
    public static ValueSet Guids() => new(IntegerDomain.Guids);

    /// <summary>The same values and null.</summary>
    public ValueSet OrNull() => new(Domain with { IsNullable = true });

    /// <summary>The same integers, which are all of their type because no range was asked for.</summary>
    public ValueSet Unbounded() => new(Domain with { IsUnbounded = true });

    /// <summary>The same flags, of which this one is the sign bit of the enum's underlying type.</summary>
    public ValueSet WithSignBit(int bit) => new((EnumDomain)Domain with { SignBit = bit });

    /// <summary>The same values, read as <c>ulong</c>.</summary>
    public ValueSet AsUnsigned64() => new(Domain with { IsUnsigned64 = true });
}
