using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;
using PiisDsl.Language.Tables;

namespace PiisDsl.Numbers;

/// <summary>Stands in for the user's objects in a model that a pass has given other fields.</summary>
internal sealed class InterpretedObjects(StepProgram program, Population population) : IRealObjects
{
    public IMachine[] Machines { get; } = InterpretedMachine.CreateAll(program, population);

    // Its agents know each other by number, and hold no arrays or queues as objects.
    public void Link()
    {
    }

    public void RetireStorage()
    {
    }
}
