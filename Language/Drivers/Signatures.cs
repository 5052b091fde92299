using PiisDsl.Language.Models;

namespace PiisDsl.Language.Drivers;

/// <summary>Which C# types of a driver can stand for a model's values. An agent is its index.</summary>
internal static class Signatures
{
    static readonly IntegerDomain Int = new(int.MinValue, int.MaxValue);

    public static Member Caller(ComponentShape template) =>
        new(char.ToLowerInvariant(template.Name[0]) + template.Name.Substring(1), new ReferenceDomain(template.Name));

    /// <summary>A parameter of the type holds every value of the model's.</summary>
    public static bool Takes(Domain type, Domain values) =>
        Shows(type, values)
        && (type.IsNullable || !values.IsNullable)
        && (type is not IntegerDomain room || values is not IntegerDomain range || Holds(room, range));

    /// <summary>A value of the type can be compared with the model's.</summary>
    public static bool Shows(Domain type, Domain values) => (type, values) switch
    {
        (BooleanDomain, BooleanDomain) or (IntegerDomain, IntegerDomain) => true,
        (IntegerDomain index, ReferenceDomain) => Holds(index, Int),
        (EnumDomain left, EnumDomain right) => left.FullName == right.FullName,
        _ => false,
    };

    /// <summary>Two parameters have changed places, if their names are to be believed.</summary>
    public static bool AreSwapped(IReadOnlyList<Member> parameters, IReadOnlyList<Member> wanted) =>
        parameters.Where((parameter, index) => !IsNamesake(parameter, wanted[index]))
            .Any(parameter => wanted.Any(other => IsNamesake(parameter, other)));

    /// <summary>"int caller, bool job.IsUrgent".</summary>
    public static string Spell(IEnumerable<Member> parameters) =>
        string.Join(", ", parameters.Select(parameter => $"{Spell(parameter.Domain)} {parameter.Name}"));

    public static string Spell(Domain values) => values switch
    {
        BooleanDomain => "bool",
        EnumDomain type => type.Name,
        IntegerDomain range when !Holds(Int, range) => range.IsUnsigned64 ? "ulong" : "long",
        _ => "int",
    } + (values.IsNullable ? "?" : "");

    /// <summary>The member or parameter that a path starts with.</summary>
    public static string Root(string path) => path.Split('.')[0];

    static bool Holds(IntegerDomain room, IntegerDomain range) =>
        room.Number(room.Min) <= range.Number(range.Min) && range.Number(range.Max) <= room.Number(room.Max);

    static bool IsNamesake(Member left, Member right) =>
        string.Equals(left.Name.Split('.').Last(), right.Name.Split('.').Last(), StringComparison.OrdinalIgnoreCase);
}
