namespace PiisDsl.Benchmarks.Models;

[Environment]
public partial class Shelf
{
    [Between(0, 20)] public int Books { get; set; } = 20;
}

[Template]
public partial class Patron
{
    [Between(0, 7)] public int Loans { get; private set; }

    bool HasLoans => Loans > 0;

    [Async(Optional = true)]
    bool Borrow(Shelf shelf)
    {
        if (shelf.Books == 0 || Loans == 7)
            return false;

        shelf.Books--;
        Loans++;
        return true;
    }

    [Async(When = nameof(HasLoans))]
    void Return(Shelf shelf)
    {
        shelf.Books++;
        Loans--;
    }
}

public abstract class LibraryDriver
{
    readonly int[] loans = new int[8];

    public static int Calls { get; private set; }

    public int Books { get; private set; } = 20;

    public int Loans(int patron) => loans[patron];

    public bool Borrow(int patron)
    {
        bool isAllowed = Books > 0 && loans[patron] < 7;
        Lend(patron, isAllowed ? 1 : 0);
        return isAllowed;
    }

    public void Return(int patron) => Lend(patron, -1);

    void Lend(int patron, int books)
    {
        Calls++;
        Books -= books;
        loans[patron] += books;
    }
}

[Driver(typeof(Patron), Agents = 4)]
public class SmallLibraryDriver : LibraryDriver;

[Driver(typeof(Patron), Agents = 8, MaxSteps = 100_000)]
public class LargeLibraryDriver : LibraryDriver;
