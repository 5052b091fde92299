namespace PiisDsl.Samples;

public enum BuildStage { Compile, Link, Test }

/// <summary>Workers go through the stages of a build, over and over. A barrier holds each until all have finished the stage.</summary>
[Template]
[Spec("StayInStep", "forall i, j: AG (i.Stage == j.Stage)")]
[Spec("KnowsCompilingIsOver", "forall i, j: AG (i.Stage == Link -> K(i, j.Stage != Compile))")]
[Spec("KnowsOthersWait", "forall i, j: AG (i.Waiting -> K(i, j.Waiting))", Expect = Outcome.Fails)]
[Spec("BarrierOpens", "forall i: AG (i.Waiting -> AF !i.Waiting)", Fair = true)]
[Spec("TestsAgainAndAgain", "forall i: A G F (i.Stage == Test)", Fair = true)]
[Spec("SettlesDown", "forall i: A F G i.Waiting", Fair = true, Expect = Outcome.Fails)]
public partial class BarrierWorker
{
    public BuildStage Stage { get; private set; }
    public bool Waiting { get; private set; }

    bool Working => !Waiting;

    [Async(When = nameof(Working))]
    void Arrive() => Waiting = true;

    // A sync action happens only when every agent can take it: that is the barrier.
    [Sync(When = nameof(Waiting))]
    void Pass()
    {
        Stage = Stage == BuildStage.Test ? BuildStage.Compile : Stage + 1;
        Waiting = false;
    }
}
