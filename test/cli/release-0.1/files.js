// Version 0.1 made stored/ with `fondant index stock.csv rows.csv docs --path stored` beside these files. It stands for
// what users have on disk, so it is never made again.
export const FILES = {
  'stock.csv': 'id,name,version,price,active,added\n1,Mop,1.10,3,true,2024-03-14\n2,Tub,1.2,n/a,false,2022-07-09\n',
  'rows.csv': 'name\nBroom\nBucket\n',
  'docs/oil.md': '# Oiling {#oiling}\n\nLinseed suits oak.\n',
  'docs/wax.html': '<title>Waxing</title><nav>Toasters</nav><main>Beeswax suits pine.</main>',
  'docs/old.txt': 'Varnish peels.',
};
