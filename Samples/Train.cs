namespace PiisDsl.Samples;

public enum TrainPosition { Away, AtGate, InTunnel }

/// <summary>Guards a tunnel with one track. It opens the gate whenever it believes the tunnel to be empty.</summary>
[Environment]
public partial class GateController
{
    public bool GateOpen { get; set; }
    public bool TunnelTaken { get; set; }

    bool MayOpen => !GateOpen && !TunnelTaken;

    [Async(When = nameof(MayOpen))]
    void OpenGate() => GateOpen = true;
}

/// <summary>A train sees neither the controller nor other trains, yet in the tunnel it knows that it is alone.</summary>
[Template]
[Spec("NoCollision", "forall i, j: AG !(i.InTunnel && j.InTunnel)")]
[Spec("KnowsItIsAlone", "forall i, j: AG (i.InTunnel -> K(i, !j.InTunnel))")]
[Spec("KnowsGateIsShut", "forall i: AG (i.InTunnel -> K(i, !env.GateOpen))")]
[Spec("LeavesTunnel", "forall i: AG (i.InTunnel -> AF !i.InTunnel)", Fair = true)]
[Spec("NeverStarves", "forall i: AG (i.AtGate -> AF i.InTunnel)", Fair = true, Expect = Outcome.Fails)]
public partial class Train
{
    public TrainPosition Position { get; protected set; }
    public bool Away => Position == TrainPosition.Away;
    public bool AtGate => Position == TrainPosition.AtGate;
    public bool InTunnel => Position == TrainPosition.InTunnel;

    [Async(When = nameof(Away), Optional = true)]
    void Approach() => Position = TrainPosition.AtGate;

    [Async(When = nameof(AtGate))]
    bool Enter(GateController controller)
    {
        if (!controller.GateOpen)
            return false;

        controller.GateOpen = false;
        controller.TunnelTaken = true;
        Position = TrainPosition.InTunnel;
        return true;
    }

    [Async(When = nameof(InTunnel))]
    protected void Leave(GateController controller)
    {
        controller.TunnelTaken = false;
        Position = TrainPosition.Away;
    }
}

/// <summary>The bug: a train that tires of waiting signs off as if it had been through the tunnel.</summary>
[Template]
[Spec("NoCollision", "forall i, j: AG !(i.InTunnel && j.InTunnel)", Expect = Outcome.Fails)]
public partial class ImpatientTrain : Train
{
    [Async(When = nameof(AtGate), Optional = true)]
    void TurnBack(GateController controller) => Leave(controller);
}
