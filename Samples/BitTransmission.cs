namespace PiisDsl.Samples;

/// <summary>
/// A sender repeats a bit over a lossy channel until it is acknowledged. The sender then knows that the receiver knows the bit, but no
/// number of messages makes that common knowledge.
/// </summary>
[Composition(typeof(BitSender), typeof(BitReceiver))]
[Spec("KnowsThatItArrived", "forall BitSender s, BitReceiver r: AG (s.IsAcknowledged && s.Bit -> K(s, K(r, s.Bit)))")]
[Spec("GetsThrough", "forall BitSender s: AF s.IsAcknowledged", Fair = true)]
[Spec("CanAlwaysGetThrough", "forall BitSender s: AG EF s.IsAcknowledged", Agents = 2)]
[Spec("NeverCommonKnowledge", "forall BitReceiver r: AG !C(r.Bit != null)", Agents = 2)]
[Spec("ReceiverLearnsOfTheEnd", "forall BitSender s, BitReceiver r: EF K(r, s.IsAcknowledged)", Agents = 2, Expect = Outcome.Fails)]
public partial class BitTransmission;

[Environment]
public partial class LossyChannel
{
    public bool? Bit { get; set; }
    public bool HasAcknowledgement { get; set; }

    [Async(Optional = true)]
    void LoseBit() => Bit = null;

    [Async(Optional = true)]
    void LoseAcknowledgement() => HasAcknowledgement = false;
}

[Template(Instances = 1)]
public partial class BitSender
{
    public bool Bit { get; private set; }
    public bool IsAcknowledged { get; private set; }

    bool IsWaiting => !IsAcknowledged;

    [Initial]
    void Choose(bool bit) => Bit = bit;

    [Async(When = nameof(IsWaiting))]
    void Send(LossyChannel channel) => channel.Bit = Bit;

    // Strong: what arrives again and again is not lost every time.
    [Async(When = nameof(IsWaiting), Strong = true)]
    bool TakeAcknowledgement(LossyChannel channel) => IsAcknowledged = channel.HasAcknowledgement;
}

[Template(Instances = 1)]
public partial class BitReceiver
{
    public bool? Bit { get; private set; }

    [Async(Strong = true)]
    bool Receive(LossyChannel channel)
    {
        if (channel.Bit is null)
            return false;
        (Bit, channel.Bit) = (channel.Bit, null);
        channel.HasAcknowledgement = true;
        return true;
    }
}
