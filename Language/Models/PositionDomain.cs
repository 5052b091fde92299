namespace PiisDsl.Language.Models;

/// <summary>The places in a list, from 0. How many there are follows from the domain of the list's count.</summary>
internal sealed record PositionDomain : Domain
{
    // A step may add a few items too many, and take them out again.
    const int Slack = 4;

    /// <summary>A check replaces a count without a range, so only plain runs of the model meet this bound.</summary>
    const int RoomWithoutRange = 256;

    public override string Description => "the places in a list";

    protected override ulong LastValueCode => int.MaxValue;

    /// <summary>How many places a list has, given the domain of its count.</summary>
    public static int RoomFor(Domain count) => count.IsUnbounded ? RoomWithoutRange : (int)count.Decode(count.LastCode)!.Value + Slack;

    protected override bool TryEncodeValue(long value, out ulong code) => (code = unchecked((ulong)value)) <= LastValueCode;

    protected override long DecodeValue(ulong code) => (long)code;
}
