using PiisDsl.Language.Tables;

namespace PiisDsl.Execution;

/// <summary>A real object in a model with Guids. It shows each Guid by the number that the step program has for it.</summary>
internal sealed class GuidMachine(IMachine inner, int member, GuidBook book) : IMachine, IOwnsStorage
{
    public IMachine Inner => inner;

    public void Reset()
    {
        inner.Reset();
        book.Restart(member, fields: null);
    }

    public void Load(long?[] fields)
    {
        inner.Load(fields);
        book.Restart(member, fields);
    }

    public void Store(long?[] fields)
    {
        inner.Store(fields);
        book.Renumber(member, fields);
    }

    public bool Allows(int routine, IMachine? environment, long?[] arguments) => inner.Allows(routine, InnerOf(environment), arguments);

    public bool Run(int routine, IMachine? environment, long?[] arguments)
    {
        book.Foresee(member, routine, arguments);
        return inner.Run(routine, InnerOf(environment), arguments);
    }

    public long? Read(int proposition) => book.Renumber(member, proposition, inner.Read(proposition));

    public void ForgetOwners() => (inner as IOwnsStorage)?.ForgetOwners();

    static IMachine? InnerOf(IMachine? machine) => ((GuidMachine?)machine)?.Inner;
}
