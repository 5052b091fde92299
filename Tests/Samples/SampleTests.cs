using PiisDsl.Samples;

namespace PiisDsl.Tests.Samples;

/// <summary>The samples' own tests check each outcome. These pin what an outcome alone does not show.</summary>
public class SampleTests
{
    static readonly Dictionary<string, int> SmallestFailures = new()
    {
        ["Robot.KnowsOthersHalted"] = 2,
        ["BlockingRobot.KnowsOthersHalted"] = 2,
        ["BlockingRobot.EventuallyHalts"] = 2,
        ["BarrierWorker.KnowsOthersWait"] = 2,
        ["BarrierWorker.SettlesDown"] = 1,
        ["Voter.KnowsVotesEarlier"] = 2,
        ["Voter.DecidesAtOnce"] = 1,
        ["CardPlayer.KnowsFromTheStart"] = 2,
        ["CardPlayer.RulesOutATie"] = 2,
        ["Train.NeverStarves"] = 2,
        ["LeakyAsyncLockUser.NeverLeaksTheLock"] = 1,
        ["HastyPoolClient.LosesNoConnection"] = 3,
        ["LazyInitialiserWithoutFinally.EveryCallEnds"] = 2,
        ["ForgetfulCircuitBreaker.AdmitsAgainAndAgain"] = 1,
        ["LappingBarrier.Opens"] = 2,
        ["TiedElection.OneLeader"] = 2,
        ["DragonWithoutWriteBack.CopiesAreFresh"] = 2,
        ["ImpatientTrain.NoCollision"] = 2,
        ["SemaphoreWorker.AtMostTwo"] = 3,
        ["HastySemaphoreWorker.AtMostThree"] = 4,
        ["ReadersAndWriters.OneReader"] = 3,
        ["RacyReadersAndWriters.NoReadDuringWrite"] = 2,
        ["TwoPhaseCommit.PreparedKnowsNoneAborted"] = 2,
        ["ImpatientTwoPhaseCommit.Agreement"] = 2,
        ["GullibleCommitByMessages.StaysCommitted"] = 1,
        ["PoliteRicartAgrawala.Exclusive"] = 2,
        ["MesiWithoutDowngrade.Coherent"] = 2,
        ["Moesi.SharerKnowsMemoryIsFresh"] = 2,
        ["MoesiWithSilentOwner.Coherent"] = 2,
        ["GermanWithEarlyGrant.Coherent"] = 2,
        ["ReorderedPeterson.Exclusive"] = 2,
        ["EarlyPublisher.UsesOnlyWhatIsMade"] = 2,
        ["TicketLock.Exclusive"] = 6,
        ["RacyTicketLock.Exclusive"] = 2,
        ["ThriftyOptimisticClient.NeverPaysFromFrozen"] = 1,
        ["FencedWriter.OneHolder"] = 2,
        ["TrustingWriter.WritesInOrder"] = 2,
        ["HastyBakery.Exclusive"] = 2,
        ["McsLock.HolderIsLast"] = 2,
        ["ReorderedMcsLock.NeverStarves"] = 2,
        ["HastySzymanski.NeverStarves"] = 2,
        ["ShortSightedTokenRing.OneToken"] = 4,
        ["Philosopher.OneEatsAtATime"] = 4,
        ["UniformPhilosopher.NeverStuck"] = 2,
        ["LeaseClient.FewWait"] = 3,
        ["RetryingLeaseClient.Exclusive"] = 2,
        ["Cryptographer.AnonymousInAPair"] = 2,
        ["LeakyCryptographer.Anonymous"] = 3,
        ["MuddyChild.TwoAreCommonKnowledge"] = 4,
        ["BitTransmission.ReceiverLearnsOfTheEnd"] = 2,
    };

    public static TheoryData<string> ExpectedFailures =>
    [
        .. from model in SampleModels.ByName
           from spec in model.Value.Specs
           where spec.Expect != Outcome.Holds
           select $"{model.Key}.{spec.Name}",
    ];

    [Theory]
    [MemberData(nameof(ExpectedFailures))]
    public void A_failure_is_reported_at_its_smallest_size(string spec) =>
        Assert.Equal(SmallestFailures[spec], SampleModels.Spec(spec).Verify().Counterexample?.Agents);

    [Theory]
    [InlineData("Robot.KnowsOthersInGoal", 2)]
    [InlineData("Robot.StaysInGoal", 1)]
    [InlineData("Robot.NeverHaltsEarly", 1)]
    [InlineData("Robot.KnowsOthersHalted", 2)]
    [InlineData("Robot.EventuallyHalts", 2)]
    [InlineData("BlockingRobot.KnowsOthersInGoal", 2)]
    [InlineData("BlockingRobot.StaysInGoal", 1)]
    [InlineData("BlockingRobot.NeverHaltsEarly", 1)]
    [InlineData("BarrierWorker.BarrierOpens", 2)]
    [InlineData("Voter.Decides", 4)]
    [InlineData("CardPlayer.KnowsThatOthersKnow", 3)]
    [InlineData("Train.NoCollision", null)]
    [InlineData("Mesi.Coherent", null)]
    public void Only_agents_that_do_not_interact_have_a_cutoff(string spec, int? cutoff) =>
        Assert.Equal(cutoff, SampleModels.Spec(spec).Verify().Cutoff);

    [Theory]
    [InlineData(nameof(Robot), Outcome.Holds)]
    [InlineData(nameof(BlockingRobot), Outcome.Fails)]
    [InlineData(nameof(BarrierWorker), Outcome.Holds)]
    public void Deadlock_freedom_is_decided(string model, Outcome outcome) =>
        Assert.Equal(outcome, SampleModels.ByName[model].DeadlockFree.Verify().Outcome);

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(10)]
    public void State_counts_follow_from_the_protocols(int n)
    {
        int subsets = 1 << n;

        // Any workers may be waiting, in each of three stages.
        Assert.Equal(3 * subsets, BarrierWorker.Model.CountStates(n));

        // The tunnel is empty and the gate open or shut, or one train is inside. The rest are away or at the gate.
        Assert.Equal((2 * subsets) + (n * subsets / 2), Train.Model.CountStates(n));

        // Any caches share the line, or one has it exclusive or modified. Under MOESI, one may also own it while any others share it.
        Assert.Equal(subsets + (2 * n), Mesi.Model.CountStates(n));
        Assert.Equal(subsets + (2 * n) + (n * subsets / 2), Moesi.Model.CountStates(n));

        // One station has the token, and sends or not.
        Assert.Equal(2 * n, TokenRing.Model.CountStates(n));

        // Up to three workers hold a permit, and each of them is working or finished.
        Assert.Equal(1 + (2 * n) + (4 * n * (n - 1) / 2) + (8 * n * (n - 1) * (n - 2) / 6), SemaphoreWorker.Model.CountStates(n));
    }

    [Fact]
    public void The_ticket_lock_works_for_five_threads() =>
        Assert.Equal(Outcome.Holds, TicketLock.Specs.Exclusive.Verify(agents: 5).Outcome);
}
