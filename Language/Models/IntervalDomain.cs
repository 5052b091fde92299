namespace PiisDsl.Language.Models;

/// <summary>All values of an integer: a code for each of some, one for all that are less, and one for all that are greater.</summary>
internal sealed record IntervalDomain(long Least, long Greatest) : Domain
{
    public override string Description => "the integers";

    protected override ulong LastValueCode => (ulong)(Greatest - Least + 2);

    protected override bool TryEncodeValue(long value, out ulong code)
    {
        code = value < Least ? 0 : value > Greatest ? LastValueCode : (ulong)(value - Least + 1);
        return true;
    }

    protected override long DecodeValue(ulong code) => Least - 1 + (long)code;
}
