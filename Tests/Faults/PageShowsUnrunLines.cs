namespace PiisDsl.Tests.Faults.PageShowsUnrunLines;

// ExecutedLinesTests names the lines of this file by their numbers.
[Environment]
public partial class Flag
{
    public bool Taken;
}

[Template]
public partial class Worker
{
    public bool Inside;

    [Async]
    async Task Work(Flag flag)
    {
        while (flag.Taken)
            await Step.Next();
        await Step.Next();
        flag.Taken = true;
        Inside = true;
        await Step.Next();
        Inside = false;
        flag.Taken = false;
    }
}
