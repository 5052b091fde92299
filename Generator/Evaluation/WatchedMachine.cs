using PiisDsl.Language.Tables;

namespace PiisDsl.Generator.Evaluation;

/// <summary>Tells of each call that is proved endless, which the tabulator takes for a fault like any other.</summary>
internal sealed class WatchedMachine(IMachine machine, Action onEndless) : IMachine
{
    public void Reset() => Watch(() =>
    {
        machine.Reset();
        return true;
    });

    public void Load(long?[] fields) => machine.Load(fields);

    public void Store(long?[] fields) => machine.Store(fields);

    public bool Allows(int routine, IMachine? environment, long?[] arguments) => Watch(() => machine.Allows(routine, null, arguments));

    public bool Run(int routine, IMachine? environment, long?[] arguments) => Watch(() => machine.Run(routine, null, arguments));

    public long? Read(int proposition) => Watch(() => machine.Read(proposition));

    T Watch<T>(Func<T> call)
    {
        try
        {
            return call();
        }
        catch (EndlessCallException)
        {
            onEndless();
            throw;
        }
        catch (Exception exception) when (exception is not (InterpretedThrowException or TabulationStoppedException))
        {
            // Left alone, a mistake of the interpreter's own would enter the table as a fault of the model.
            throw new GaveUpException($"the interpreter failed ({exception.GetType().Name}: {exception.Message.TrimEnd('.')})");
        }
    }
}
