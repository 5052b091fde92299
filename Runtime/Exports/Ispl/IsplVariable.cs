using System.Numerics;
using PiisDsl.Language.Models;
using static System.FormattableString;

namespace PiisDsl.Exports.Ispl;

/// <summary>A field as an ISPL variable: a boolean, a small range, or else an enumeration of the values that the field takes.</summary>
internal sealed class IsplVariable
{
    // MCMAS enumerates a range to compare it, and does its arithmetic in 32 bits.
    const int MaxRange = 1 << 12;
    const int MaxMagnitude = 1 << 30;

    readonly ulong[] codes;
    readonly string[] values;
    readonly bool isRange;

    // The codes are those of the values that the field takes, in rising order.
    public IsplVariable(string name, Domain domain, ulong[] codes, IsplNames valueNames)
    {
        Name = name;
        this.codes = codes;
        values = [.. codes.Select(code => domain.Format(domain.Decode(code)))];
        if (domain is BooleanDomain { IsNullable: false })
        {
            Type = "boolean";
        }
        else if (domain is IntegerDomain { IsNullable: false } && codes[^1] - codes[0] < MaxRange
            && domain.Number(domain.Decode(codes[0])!.Value) is > -MaxMagnitude and < MaxMagnitude and var least)
        {
            // MCMAS counts the states right only if every bit pattern is a value of its own.
            isRange = true;
            Type = Invariant($"{least}..{least + Math.Max(2, BitOperations.RoundUpToPowerOf2(codes[^1] - codes[0] + 1)) - 1}");
        }
        else
        {
            values = [.. values.Select(valueNames.Take)];
            Type = $"{{{string.Join(", ", values.Length > 1 ? values : [values[0], valueNames.Take("unused")])}}}";
        }
    }

    public string Name { get; }

    public string Type { get; }

    public string Value(ulong code) => values[Array.BinarySearch(codes, code)];

    // The owner goes before the name: nothing inside the agent, and "Agent." outside.
    public Condition IsOneOf(ulong[] wanted, string owner)
    {
        var runs = wanted.Select((code, index) => (Place: Array.BinarySearch(codes, code), index))
            .GroupBy(item => isRange ? item.Place - item.index : item.Place, item => item.Place);
        return Condition.Any(runs.Select(run => run.First() == run.Last() ? Test("=", run.First()) : Condition.All(
            run.First() == 0 ? Condition.True : Test(">=", run.First()),
            run.Last() == codes.Length - 1 ? Condition.True : Test("<=", run.Last()))));

        Condition Test(string relation, int place) => new($"{owner}{Name} {relation} {values[place]}");
    }
}
