namespace PiisDsl.Language.Models;

/// <summary>All values of an integer, as one code. A symbolic evaluation knows the value only by a name.</summary>
/// <param name="Family">Stamps of different families never meet.</param>
internal sealed record StampDomain(int Family) : Domain
{
    /// <summary>It has no name, so nothing that is learned of it lasts.</summary>
    public bool IsAnonymous { get; init; }

    public override string Description => "the integers";

    protected override ulong LastValueCode => 0;

    protected override bool TryEncodeValue(long value, out ulong code)
    {
        code = 0;
        return true;
    }

    protected override long DecodeValue(ulong code) => 0;
}
