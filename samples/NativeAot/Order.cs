namespace NativeAot;

public sealed record Order(int Id, IReadOnlyList<OrderLine> Lines);

public sealed record OrderLine(string Product, int Quantity);
