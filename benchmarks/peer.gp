\\ The benchmark jobs in PARI/GP: by the best recurrence known to us, and by the obvious one.
ceillog(n) = if(n < 2, 0, logint(n - 1, 2) + 1);
dist(n, j) = my(r = n % 2^j); min(r, 2^j - r);
parts(n, last) = Set(vector(last, j, (n - dist(n, j)) / 2));
pairs(x, y, same) = if(same, x * (x + 1) / 2, x * y);
table(v, first) = for(i = 1, #v, print(i - 1 + first, " ", v[i]));

d_terms(N) = {
  my(v = vector(N));
  for(n = 2, N, v[n] = v[(n + 1) \ 2] + v[n \ 2] - 2 * (n \ 2));
  print(strjoin(concat(0, v), ", "));
}

a_best(N) = {
  my(v = vector(N)); v[1] = 1;
  for(n = 2, N, foreach(parts(n, ceillog(n)), b, v[n] += pairs(v[n - b], v[b], 2 * b == n)));
  table(v, 1);
}

\\ The number of minima of any toll, by the minimum over all splits.
all_splits(N, toll) = {
  my(least = vector(N), v = vector(N)); v[1] = 1;
  for(n = 2, N,
    my(s = vector(n \ 2, b, least[n - b] + least[b] + toll(n - b, b)));
    least[n] = vecmin(s);
    for(b = 1, n \ 2, if(s[b] == least[n], v[n] += pairs(v[n - b], v[b], 2 * b == n))));
  table(v, 1);
}
a_obvious(N) = all_splits(N, (a, b) -> -2 * b);
sackin_obvious(N) = all_splits(N, (a, b) -> a + b);

sackin_best(N) = {
  my(row = 1 + 'x, h = 0);
  while(2^h <= N,
    my(last = min(2^h - 1, N - 2^h));
    for(j = 0, last, print(2^h + j, " ", polcoef(row, j)));
    h++;
    if(2^h <= N, row %= 'x^(N - 2^h + 1); row = (row^2 + subst(row, 'x, 'x^2)) / 2));
}

colless_best(N) = {
  my(v = vector(N + 1));
  for(n = 2, N + 1, v[n] = v[(n + 1) \ 2] + v[n \ 2] + n % 2);
  table(v, 0);
}
colless_obvious(N) = for(n = 1, N + 1, print(n - 1, " ", sum(j = 1, ceillog(n) - 1, dist(n, j))));

known = Map();
a_at(n) = {
  my(count = 0);
  if(n == 1, return(1));
  if(mapisdefined(known, n, &count), return(count));
  foreach(parts(n, ceillog(n)), b, count += pairs(a_at(n - b), a_at(b), 2 * b == n));
  mapput(known, n, count);
  count;
}
a_one(N) = print(a_at(N));

least_splits(N) = {
  my(least = vector(N));
  for(n = 2, N,
    my(s = vector(n \ 2, b, least[n - b] + least[b] + (n - 2 * b)^2), m = vecmin(s));
    least[n] = m;
    print(n, " ", m, " ", strjoin(Vec(select(x -> x == m, s, 1)), " ")));
}

minima(n) = {
  my(found = List());
  if(n == 1, return([""]));
  if(mapisdefined(known, n, &found), return(found));
  foreach(parts(n, max(ceillog(n) - 1, 1)), b,
    my(large = minima(n - b), small = minima(b));
    for(i = 1, #small, for(j = if(2 * b == n, i, 1), #large,
      listput(found, Str("(", large[j], ",", small[i], ")")))));
  mapput(known, n, Vec(found));
  Vec(found);
}
list_minima(N) = foreach(minima(N), tree, print(tree, ";"));

colless_distribution(N) = {
  my(P = vector(N)); P[1] = Pol(1);
  for(n = 2, N, P[n] = sum(b = 1, n \ 2,
    if(2 * b == n, (P[b]^2 + subst(P[b], 'x, 'x^2)) / 2, P[n - b] * P[b] * 'x^(n - 2 * b))));
  print("value,count");
  for(i = 0, poldegree(P[N]), if(polcoef(P[N], i), print(i, ",", polcoef(P[N], i))));
}
