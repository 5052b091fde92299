namespace PiisDsl.CompilerServices;

/// <summary>For the environment that a model gets only to count its Guids in. It has no fields of the user's, and no code.</summary>
internal sealed class EmptyMachine : Machine
{
    public override void Reset()
    {
    }

    public override void Load(long?[] fields)
    {
    }

    public override void Store(long?[] fields)
    {
    }

    public override bool Allows(int routine, Machine? environment, long?[] arguments) => throw new NotSupportedException();

    public override bool Run(int routine, Machine? environment, long?[] arguments) => throw new NotSupportedException();

    public override long? Read(int proposition) => throw new NotSupportedException();
}
