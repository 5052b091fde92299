namespace PiisDsl.Tests.Drivers;

/// <summary>The generated tests of LockDriver and PoolDriver show that the code passes without a mistake.</summary>
public class PlantedMistakeTests
{
    [Fact]
    public Task Each_mistake_in_a_lock_and_in_a_pool_is_found_and_repeats() =>
        Task.WhenAll(AllAreFound<LockDriver, LockMistake>(LockDriver.Mistake), AllAreFound<PoolDriver, PoolMistake>(PoolDriver.Mistake));

    static Task AllAreFound<TDriver, TMistake>(AsyncLocal<TMistake> planted)
        where TMistake : struct, Enum => Task.WhenAll(Enum.GetValues<TMistake>().Skip(1).Select(async mistake =>
        {
            planted.Value = mistake;
            string report = await Drive.Report<TDriver>();
            Assert.True(report.Contains("and failed again"), $"{mistake}: {report}");
        }));
}
