\\ PARI/GP's side of benchmarks/series.py. Each job prints the lines "n a(n)".

show(first, v) = for (i = 1, #v, print(first + i - 1, " ", v[i]));

\\ The Motzkin numbers, from the square root in their generating function.
motzkin_root(N) = show(0, Vec((1 - x - sqrt(1 - 2*x - 3*x^2 + O(x^(N + 3)))) / (2*x^2)));

\\ The same from their equation, by Newton's iteration.
motzkin_newton(N) = {
  my(A = 1, k = 1);
  while (k <= N,
    k = min(2*k, N + 1);
    my(B = A + O(x^k));
    A = truncate(B - (1 + (x - 1)*B + x^2*B^2) / (x - 1 + 2*x^2*B)));
  show(0, Vecrev(A));
}

\\ The same from a recurrence that the user has to know.
motzkin_recurrence(N) = {
  my(v = vector(N + 1, i, 1));
  for (n = 2, N, v[n + 1] = ((2*n + 1)*v[n] + 3*(n - 1)*v[n - 1]) / (n + 2));
  show(0, v);
}

\\ The Wedderburn-Etherington numbers, by A(x) = 1 - sqrt(1 - 2*x - A(x^2)), which doubles the terms.
shapes_series(k) = if (k <= 2, x, truncate(1 - sqrt(1 - 2*x - subst(shapes_series((k + 1)\2), x, x^2) + O(x^k))));
shapes_root(N) = show(0, Vecrev(shapes_series(N + 1)));

\\ The same by Newton's iteration on the equation as it stands.
shapes_step(k) = {
  if (k <= 2, return(x));
  my(h = (k + 1)\2, A = shapes_step(h));
  my(r = (x + (A^2 + subst(A, x, x^2))/2 - A) \ x^h);
  A + x^h * truncate((r + O(x^(k - h))) / (1 - A + O(x^(k - h))));
}
shapes_newton(N) = show(0, Vecrev(shapes_step(N + 1)));

\\ The same by the convolution, with half of its products.
shapes_convolution(N) = {
  my(v = vector(N)); v[1] = 1;
  for (n = 2, N, v[n] = sum(i = 1, (n - 1)\2, v[i]*v[n - i]) + if (n % 2, 0, v[n/2]*(v[n/2] + 1)/2));
  show(0, concat(0, v));
}
