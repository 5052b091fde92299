namespace PiisDsl.Tests.Samples.Published;

public enum BerkeleyLine { Invalid, Unowned, OwnedShared, OwnedExclusively }

public enum BusRequest { Read, ReadForOwnership }

/// <summary>The Berkeley ownership protocol, written as a table: one action for the bus, and one handler that snoops on it.</summary>
[Template]
[Spec("Coherent", "forall i, j: AG (i.Line == OwnedExclusively -> j.Line == Invalid)")]
[Spec("OwnerKnowsItIsAlone", "forall i, j: AG (i.Line >= OwnedShared -> K(i, j.Line < OwnedShared))")]
public partial record Berkeley
{
    protected BerkeleyLine Line { get; set; }

    [Async(When = nameof(Needs))]
    void Request(BusRequest request) => Line = request == BusRequest.Read ? BerkeleyLine.Unowned : BerkeleyLine.OwnedExclusively;

    [OnOthers(nameof(Request))]
    protected virtual void Snoop(BusRequest request) => Line = (request, Line) switch
    {
        (BusRequest.ReadForOwnership, _) => BerkeleyLine.Invalid,
        (BusRequest.Read, BerkeleyLine.OwnedExclusively) => BerkeleyLine.OwnedShared,
        _ => Line,
    };

    [Async(Optional = true)]
    void Evict() => Line = BerkeleyLine.Invalid;

    bool Needs(BusRequest request) => request == BusRequest.Read ? Line == BerkeleyLine.Invalid : Line != BerkeleyLine.OwnedExclusively;
}

/// <summary>The bug: an owner that has shared its line does not give it up.</summary>
[Template]
[Spec("Coherent", "forall i, j: AG (i.Line == OwnedExclusively -> j.Line == Invalid)", Expect = Outcome.Fails)]
public partial record BerkeleyWithClingingOwner : Berkeley
{
    protected override void Snoop(BusRequest request)
    {
        if (Line != BerkeleyLine.OwnedShared)
            base.Snoop(request);
    }
}
