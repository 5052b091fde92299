namespace PiisDsl.Language.Models;

/// <summary>All values of an integer, with a code for each remainder. A symbolic evaluation knows the rest only by a name.</summary>
internal sealed record StampDomain(int Modulus) : Domain
{
    /// <summary>It has no name, so nothing that is learned of it lasts.</summary>
    public bool IsAnonymous { get; init; }

    public override string Description => "the integers";

    protected override ulong LastValueCode => (ulong)Modulus - 1;

    protected override bool TryEncodeValue(long value, out ulong code)
    {
        code = (ulong)(((value % Modulus) + Modulus) % Modulus);
        return true;
    }

    protected override long DecodeValue(ulong code) => (long)code;
}
